//! Starting a project, adding to it, and what is then on disk.

use std::fs;
use std::time::{SystemTime, UNIX_EPOCH};

use crate::common::{assert_mentions, run};
use crate::world::{World, file, manifest};

#[test]
fn a_new_project_runs_passes_its_test_and_takes_a_package() {
    let world = World::new(&["a 1.2.0: b ^1.0.0", "b 1.0.0"], "");
    run(&mut world.command_in(".", "--new my-solver")).output();
    let sprite = |arguments| run(&mut world.command_in("my-solver", arguments));
    assert_eq!(sprite("--check -W").stderr, "");
    assert!(
        sprite("--run -O0")
            .output()
            .starts_with("(3,4,5)\n(5,12,13)\n")
    );
    assert_mentions(&sprite("--test").output(), &["2 properties: 2 passed"]);
    assert_eq!(
        sprite("--install --offline").output(),
        "0 packages installed\n"
    );

    let before = world.read("my-solver/package.json");
    world.write(
        "my-solver/src/Main.curry",
        "import A\nimport B\nmain = putStrLn (a ++ b)",
    );
    let added = sprite("--add a").output();
    assert_eq!(
        added,
        "package.json now has \"a\": \">= 1.2.0, < 2.0.0\"\n+ a 1.2.0\n+ b 1.0.0\n2 packages installed\n"
    );
    let line = ",\n    \"a\": \">= 1.2.0, < 2.0.0\"";
    assert_eq!(
        world.read("my-solver/package.json").replacen(line, "", 1),
        before
    );
    assert_eq!(sprite("--run -O0").output(), "1.2.01.0.0\n");
}

#[test]
fn a_new_project_replaces_nothing() {
    let world = World::new(&[], "");
    for (name, message) in [
        ("app", "exists already"),
        ("'two words'", "cannot be the name"),
        ("base", "cannot be the name"),
    ] {
        assert_mentions(
            &run(&mut world.command_in(".", &format!("--new {name}"))).error(),
            &[message],
        );
    }
    assert_eq!(world.listing(), ["app", "home"]);
    fs::create_dir(world.path("empty")).unwrap();
    run(&mut world.command_in("empty", "--new .")).output();
    assert_mentions(&world.read("empty/package.json"), &["\"name\": \"empty\""]);
}

#[test]
fn a_constraint_is_written_as_cypm_reads_it() {
    let world = World::new(&["a 1.0.0", "a 1.1.0", "a 2.0.0"], "");
    for (given, written, version) in [
        ("a@1", "^1.0.0", "1.1.0"),
        ("a@1.0", "~1.0.0", "1.0.0"),
        ("'a@>=1.1,<3'", ">= 1.1.0, < 3.0.0", "2.0.0"),
        ("a", ">= 1.1.0, < 3.0.0", "2.0.0"),
    ] {
        world.sprite(&format!("--add {given}")).output();
        assert_mentions(
            &world.read("app/package.json"),
            &[&format!("{{ \"a\": \"{written}\" }}")],
        );
        assert_eq!(world.used("a"), version);
    }
}

#[test]
fn an_addition_that_fails_changes_nothing() {
    let world = World::new(&["json 1.0.0", "lost 1.0.0"], "");
    fs::remove_file(world.path("registry/lost-1.0.0.tar.gz")).unwrap();
    let before = world.read("app/package.json");
    for (arguments, message) in [
        ("--add jsno", "did you mean `json`?"),
        ("--add json@2.0.0", "there is only 1.0.0"),
        ("--add json --add lost", "cannot download `lost-1.0.0`"),
        ("--add json@soon", "is no constraint"),
        ("--add ../json", "no name of a package"),
        ("--add app", "cannot depend on itself"),
        ("--install json", "write `--add json`"),
        ("--add json --run", "build nothing"),
    ] {
        assert_mentions(&world.sprite(arguments).error(), &[message]);
        assert_eq!(world.read("app/package.json"), before);
        assert_eq!(world.inside("app"), ["package.json"]);
    }
}

#[test]
fn the_files_are_those_of_cypm() {
    let world = World::new(&["b 1.0.0"], "a ^1.0.0");
    world.publish_with(
        "a 1.0.0",
        &manifest("a 1.0.0", "b 1.0.0", r#", "configModule": "A.Config""#),
        &[],
    );
    world.sprite("--install").output();
    assert_eq!(world.inside("home/.cpm/index"), ["README.md", "a", "b"]);
    assert_eq!(world.downloads(), ["a-1.0.0", "b-1.0.0"]);
    let real = |path: &str| world.path(path).canonicalize().unwrap();
    assert_eq!(
        fs::read_link(world.path("app/.cpm/package_cache/a-1.0.0")).unwrap(),
        real("home/.cpm/packages/a-1.0.0")
    );
    assert_mentions(
        &world.read("app/.cpm/packages/a-1.0.0/src/A/Config.curry"),
        &["packageVersion = \"1.0.0\""],
    );
    let path = ["", "/.cpm/packages/a-1.0.0", "/.cpm/packages/b-1.0.0"]
        .map(|it| format!("{}{it}/src", real("app").display()));
    let expected = format!(
        "{}\nsprite {}\n3.4.0\n",
        path.join(":"),
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(world.read("app/.cpm/CURRYPATH_CACHE"), expected);

    world.needs("b 1.0.0");
    assert_mentions(&world.sprite("--install").output(), &["- a 1.0.0"]);
    assert_eq!(world.inside("app/.cpm/package_cache"), ["b-1.0.0"]);
    assert_eq!(world.inside("app/.cpm/packages"), ["b-1.0.0"]);
}

#[test]
fn the_load_path_is_a_whole_second_newer_than_the_manifest_as_cypm_needs() {
    let world = World::new(&["a 1.0.0", "b 1.0.0"], "");
    let modified = |path| world.path(path).metadata().unwrap().modified().unwrap();
    let second = |path| modified(path).duration_since(UNIX_EPOCH).unwrap().as_secs();
    for arguments in ["--install", "--add a", "--add b"] {
        world.sprite(arguments).output();
        assert!(second("app/.cpm/CURRYPATH_CACHE") > second("app/package.json"));
        assert!(modified("app/.cpm/CURRYPATH_CACHE") <= SystemTime::now());
    }
}

#[test]
fn the_settings_move_the_folders_and_name_mirrors() {
    let world = World::new(&["a 1.0.0"], "a 1.0.0");
    let (gone, there) = (world.url("gone"), world.url("registry"));
    let settings = format!(
        "PACKAGE_INSTALL_PATH=/nowhere\r\nPACKAGE_INSTALL_PATH = $HOME/kept here\r\nrepositorypath=$HOME/list\r\n\
         PACKAGE_INDEX_URL={gone}/INDEX.tar.gz|{there}/INDEX.tar.gz\r\nPACKAGE_TARFILES_URL={gone}|{there}/\r\n"
    );
    world.write("home/.cpmrc", settings);
    world.sprite("--install").output();
    assert_eq!(world.inside("home"), ["kept here", "list"]);
    fs::remove_dir_all(world.path("app/.cpm")).unwrap();
    assert_eq!(world.used("a"), "1.0.0");
}

#[test]
fn an_index_keeps_what_the_user_has_added_and_drops_what_is_withdrawn() {
    let world = World::new(&["a 1.0.0", "withdrawn 1.0.0"], "a ^1.0.0");
    world.sprite("--install").output();
    for place in ["index/own/1.0.0", "packages/own-1.0.0"] {
        world.write(
            format!("home/.cpm/{place}/package.json"),
            manifest("own 1.0.0", "", ""),
        );
    }
    world.write(
        "home/.cpm/index/REPOSITORY_CACHE_SMALL",
        "what cypm has read",
    );
    fs::remove_dir_all(world.path("listed/withdrawn")).unwrap();
    world.write_index();
    world.sprite("--upgrade").output();
    assert_eq!(world.inside("home/.cpm/index/own"), ["1.0.0"]);
    assert_eq!(world.inside("home/.cpm/index/withdrawn"), [""; 0]);
    assert!(
        !world
            .path("home/.cpm/index/REPOSITORY_CACHE_SMALL")
            .exists()
    );
}

#[test]
fn a_package_for_other_compilers_is_a_warning() {
    let world = World::new(&[], "a 1.0.0");
    world.publish_with(
        "a 1.0.0",
        &manifest(
            "a 1.0.0",
            "",
            r#", "compilerCompatibility": {"pakcs": ">= 3.0.0"}"#,
        ),
        &[],
    );
    let outcome = world.sprite("--install");
    assert_eq!(outcome.status, Some(0));
    assert_mentions(
        &outcome.stderr,
        &["warning:", "named by `a` 1.0.0", "pakcs"],
    );
    world.sprite("--install").output();
}

#[test]
fn an_unknown_module_names_its_package() {
    let world = World::new(&["a 1.0.0"], "a 1.0.0");
    world.publish_with(
        "rare 1.0.0",
        &manifest("rare 1.0.0", "", r#", "exportedModules": ["Data.Rare"]"#),
        &[],
    );
    world.write(
        "app/src/M.curry",
        "import Data.Map\nimport Data.Rare\nmain = 1",
    );
    assert_mentions(
        &world.sprite("src/M.curry").error(),
        &["`sprite-cc --install`"],
    );
    assert!(!world.path("home/.cpm").exists());
    world.sprite("--install").output();
    assert_mentions(
        &world.sprite("src/M.curry").error(),
        &["`sprite-cc --add containers`", "`sprite-cc --add rare`"],
    );
}

#[test]
fn a_folder_of_the_wrong_name_is_pointed_out() {
    let world = World::new(&[], "a ^1.0.0");
    world.write(
        "app/.cpm/packages/a-main/package.json",
        manifest("a 1.4.0", "", ""),
    );
    world.write("app/src/M.curry", "import A\nmain = a");
    assert_mentions(
        &world.sprite("src/M.curry").error(),
        &[".cpm/packages/a-main", "must be named `a-1.4.0`"],
    );
}

#[test]
fn the_home_package_serves_outside_a_project() {
    let world = World::new(&["a 1.0.0"], "");
    let outside = |arguments| run(&mut world.command_in(".", arguments));
    world.write("Lone.curry", "import A\nmain = a");
    assert_mentions(&outside("--install").error(), &["no package.json", "--new"]);
    assert_mentions(
        &outside("--add a").output(),
        &["no project here", "-homepackage"],
    );
    outside("--check Lone.curry").output();
    assert_mentions(
        &outside("--check Lone.curry --nocypm").error(),
        &["unknown module `A`"],
    );
    assert_mentions(&outside("").error(), &["no input file"]);
    world.write("app/src/M.curry", "import A\nmain = a");
    assert_mentions(&world.sprite("--check").error(), &["unknown module `A`"]);

    // That of another compiler's `cypm` serves too.
    let ours = world.inside("home/.cpm").pop().unwrap();
    fs::rename(
        world.path(format!("home/.cpm/{ours}")),
        world.path("home/.cpm/pakcs-3_8_0-homepackage"),
    )
    .unwrap();
    outside("--check Lone.curry").output();
}

#[test]
fn installing_runs_nothing_of_a_package() {
    let world = World::new(&[], "a 1.0.0");
    let trap = format!("touch {}", world.path("ran").display());
    let more = format!(
        r#", "executable": {{"name": "a", "main": "Trap"}}, "configModule": "../../../../Out", "testsuite": {{"src-dir": ".", "script": "{trap}"}}"#
    );
    let code = format!(
        "{{-# OPTIONS_FRONTEND -F --pgmF=touch --optF={} #-}}\nmain = 1",
        world.path("ran").display()
    );
    world.publish_with(
        "a 1.0.0",
        &manifest("a 1.0.0", "", &more),
        &[
            file("src/Trap.curry", &code),
            file("Makefile", &format!("all:\n\t{trap}")),
        ],
    );
    let outcome = world.sprite("--install -v");
    assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
    assert_eq!(world.listing(), ["app", "home", "listed", "registry"]);
    assert_eq!(world.inside("app"), ["package.json", "package.lock"]);
}
