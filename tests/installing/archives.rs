//! What an archive, a repository or an index from a stranger can and cannot do.

use std::fs;
use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use tar::EntryType::{Fifo, Link, Symlink};

use crate::common::{assert_mentions, run};
use crate::world::{Entry, World, file, manifest, module, tar_gz};

fn with_entries(entries: &[Entry]) -> World {
    let world = World::new(&[], "a 1.0.0");
    world.publish_with("a 1.0.0", &manifest("a 1.0.0", "", ""), entries);
    world
}

#[track_caller]
fn assert_refused(world: &World, message: &str) {
    let before = world.listing();
    assert_mentions(&world.sprite("--install").error(), &[message]);
    assert_eq!(world.listing(), before);
    let left = fs::read_dir(world.path("home/.cpm/packages")).unwrap();
    assert_eq!(
        Vec::from_iter(left.map(|it| it.unwrap().file_name())),
        [".sprite-lock"]
    );
    assert_eq!(world.inside("home"), [""; 0]);
}

#[test]
fn nothing_is_written_outside_the_folder() {
    let outside = tempfile::tempdir().unwrap();
    let (folder, victim) = (
        outside.path().to_str().unwrap(),
        outside.path().join("victim"),
    );
    fs::write(&victim, "whole").unwrap();
    let cases: [&[Entry]; 7] = [
        &[file("../../../../out", "x")],
        &[file("src/../../out", "x")],
        &[file(victim.to_str().unwrap(), "x")],
        &[file("..\\..\\out", "x")],
        &[
            ("door", Symlink, folder.as_bytes()),
            file("door/victim", "x"),
        ],
        &[
            ("src/door", Symlink, b"../../../.."),
            file("src/door/out", "x"),
        ],
        &[
            ("hard", Link, victim.to_str().unwrap().as_bytes()),
            file("hard", "x"),
        ],
    ];
    for entries in cases {
        assert_refused(&with_entries(entries), "outside its folder");
        assert_eq!(fs::read_to_string(&victim).unwrap(), "whole");
    }
    // Each of these links looks harmless alone.
    let world = with_entries(&[
        ("here", Symlink, b"."),
        ("up", Symlink, b"here/.."),
        file("up/out", "x"),
    ]);
    world.sprite("--install").output();
    assert_eq!(world.downloads(), ["a-1.0.0"]);
    assert_eq!(world.read("home/.cpm/packages/a-1.0.0/up/out"), "x");
}

#[cfg(unix)]
#[test]
fn links_within_count_as_they_do_when_tar_unpacks_them() {
    let world = with_entries(&[
        ("second", Symlink, b"docs/first"),
        ("all", Symlink, b"docs"),
        ("docs/first", Symlink, b"../src/A.curry"),
        ("docs/around", Symlink, b".."),
        ("nowhere", Symlink, b"absent"),
        ("hard", Link, b"src/A.curry"),
        ("pipe", Fifo, b""),
    ]);
    world.sprite("--install").output();
    let top = "home/.cpm/packages/a-1.0.0";
    assert_eq!(
        world.inside(top),
        ["all", "docs", "hard", "package.json", "second", "src"]
    );
    assert_eq!(world.read(&format!("{top}/all/first")), module("a 1.0.0").1);
    let as_cypm =
        format!("rm -r {top} && mkdir {top} && tar -xzf registry/a-1.0.0.tar.gz -C {top}");
    run(world.command("sh").args(["-c", &as_cypm])).output();
    world.sprite("--install").output();
}

#[test]
fn one_that_unpacks_to_too_much_is_refused() {
    let world = with_entries(&[]);
    let mut header = tar::Header::new_gnu();
    header.set_path("huge").unwrap();
    header.set_size(300 << 20);
    header.set_cksum();
    let packed = |bytes: &[u8]| {
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(bytes).unwrap();
        packer.finish().unwrap()
    };
    world.write(
        "registry/a-1.0.0.tar.gz",
        [packed(header.as_bytes()), packed(&[0; 1 << 20]).repeat(300)].concat(),
    );
    assert_refused(&world, "more than 256 MB");

    // Links to folders of links multiply.
    let (megabyte, names) = (
        " ".repeat(1 << 20),
        Vec::from_iter(
            (0..60).map(|it| (format!("d{}/{it}", it / 20 + 1), format!("../d{}", it / 20))),
        ),
    );
    let links = names.iter().map(|it| (&*it.0, Symlink, it.1.as_bytes()));
    assert_refused(
        &with_entries(&Vec::from_iter(links.chain([file("d0/big", &megabyte)]))),
        "more than 256 MB",
    );
}

#[test]
fn one_that_is_damaged_or_of_another_package_is_refused() {
    let world = with_entries(&[]);
    let whole = fs::read(world.path("registry/a-1.0.0.tar.gz")).unwrap();
    for bytes in [
        &whole[..whole.len() - 4],
        &whole[..40],
        b"<html>Please log in</html>",
        b"",
    ] {
        world.write("registry/a-1.0.0.tar.gz", bytes);
        assert_refused(&world, "damaged");
    }
    world.write(
        "registry/a-1.0.0.tar.gz",
        tar_gz(&[file("package.json", &manifest("a 1.0.1", "", ""))]),
    );
    assert_refused(&world, "no package.json of that name and version");
}

fn with_source(world: &World, source: &str) {
    world.list(
        "a 1.0.0",
        &manifest("a 1.0.0", "", &format!(r#", "source": {source}"#)),
    );
    world.forget_downloads();
}

fn commit(world: &World, folder: &str, then: &str) {
    let line = format!(
        "git init -q && git add . && git -c user.name=a -c user.email=a@localhost commit -qm a && {then}"
    );
    let mut shell = world.command("sh");
    run(shell
        .args(["-c", &line])
        .current_dir(world.path(folder))
        .env("HOME", world.path("home")))
    .output();
}

/// One lock file serves for all of them.
#[test]
fn a_package_is_the_same_from_a_tar_a_zip_or_git() {
    let attributes = "src/* export-ignore eol=crlf\n";
    let world = with_entries(&[file(".gitattributes", attributes)]);
    world.sprite("--install").output();
    fs::remove_file(world.path("registry/a-1.0.0.tar.gz")).unwrap();
    let (description, (path, code)) = (manifest("a 1.0.0", "", ""), module("a 1.0.0"));
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in [
        ("package.json", &*description),
        (&path, &code),
        (".gitattributes", attributes),
        (".gitignore", ""),
    ] {
        zip.start_file(
            format!("a-main/{name}"),
            zip::write::SimpleFileOptions::default(),
        )
        .unwrap();
        zip.write_all(text.as_bytes()).unwrap();
        world.write(format!("a repo/{name}"), text);
    }
    world.write("a.zip", zip.finish().unwrap().into_inner());
    world.write("home/.gitconfig", "[core]\nsafecrlf = false\n");
    commit(
        &world,
        "a repo",
        "git tag v1.0.0 && git tag r-1.0.0 && git branch old && echo >later",
    );
    commit(&world, "a repo", "true");
    let (zip, git) = (world.url("a.zip"), world.url("a%20repo"));
    for source in [
        format!(r#"{{"http": "{zip}"}}"#),
        format!(r#"{{"git": "{git}", "tag": "$version"}}"#),
        format!(r#"{{"git": "{git}", "tag": "r-$version$"}}"#),
        format!(r#"{{"git": "{git}", "ref": "old"}}"#),
    ] {
        with_source(&world, &source);
        assert_eq!(world.sprite("--install").output(), "1 package installed\n");
    }
    with_source(&world, &format!(r#"{{"git": "{git}"}}"#));
    assert_mentions(&world.sprite("--install").error(), &["SHA-256"]);
}

#[test]
fn the_index_may_be_a_repository() {
    let world = World::new(&["a 1.0.0"], "a 1.0.0");
    commit(&world, "listed", "git clone -q --bare . ../index.git");
    world.write(
        "home/.cpmrc",
        format!(
            "PACKAGE_INDEX_URL={}\nPACKAGE_TARFILES_URL={}",
            world.url("index.git"),
            world.url("registry")
        ),
    );
    world.sprite("--install").output();
    assert_eq!(world.downloads(), ["a-1.0.0"]);
}

#[test]
fn what_the_index_says_stays_text() {
    let world = World::new(&[], "a 1.0.0");
    world.write("repo/package.json", manifest("a 1.0.0", "", ""));
    commit(&world, "repo", "true");
    let (git, ran) = (world.url("repo"), world.path("ran").display().to_string());
    for source in [
        format!(r#"{{"git": "--upload-pack=touch {ran}"}}"#),
        format!(r#"{{"git": "ext::touch {ran}"}}"#),
        format!(r#"{{"git": "{git}; touch {ran}"}}"#),
        format!(r#"{{"git": "{git}", "ref": "--output={ran}"}}"#),
        format!(r#"{{"git": "{git}", "tag": "$(touch {ran})"}}"#),
        format!(r#"{{"http": "-o{ran}"}}"#),
    ] {
        with_source(&world, &source);
        assert_refused(&world, "cannot download `a-1.0.0`");
    }
    world.list(
        "b 1.0.0",
        &manifest("b 1.0.0", "../../../../repo 1.0.0", ""),
    );
    world.list("c 1.0.0-x", &manifest("c 1.0.0-/../../../x", "", ""));
    for (needs, name) in [("b 1.0.0", "../../../../repo"), ("c >= 0.0.0-a", "c")] {
        world.needs(needs);
        assert_refused(&world, &format!("the index has no package `{name}`"));
    }
}
