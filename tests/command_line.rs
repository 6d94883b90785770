//! The options, the outputs, and what the compiler says when either is wrong.

mod common;

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

use common::{COMPILER, Folder, assert_mentions, checkout, icurry_module, run};

fn with_module() -> Folder {
    Folder::with(&[("M.icy", &icurry_module("M", "42"))])
}

#[test]
fn version_and_help() {
    let folder = Folder::new();
    let version = format!("sprite-cc {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(folder.sprite("--version").output(), version);
    assert_mentions(
        &folder.sprite("--help M.icy -O0").output(),
        &["Examples:", "--goal"],
    );
}

#[test]
fn the_manuals_name_every_option() {
    let help = Folder::new().sprite("--help").output();
    let page = fs::read_to_string(checkout("docs/command-line.md")).unwrap();
    let man = fs::read_to_string(checkout("docs/sprite-cc.1"))
        .unwrap()
        .replace('\\', "");
    let options = help.lines().filter(|line| line.starts_with("  -"));
    for line in options {
        let words = line.split([' ', ',']).filter(|word| !word.is_empty());
        let names: Vec<_> = words.take(2).filter(|word| word.starts_with('-')).collect();
        assert!(
            names.iter().any(|name| page.contains(&format!("`{name}"))),
            "{line}"
        );
        assert!(names.iter().any(|name| man.contains(name)), "{line}");
    }
}

#[test]
fn misuse_is_one_short_message() {
    let folder = with_module();
    folder.write("M.icurry", "interface M where {}");
    fs::create_dir(folder.path("folder.icy")).unwrap();
    for (arguments, cause) in [
        ("", "no input file"),
        ("--run", "no input file"),
        ("M.icy --goals x", "--goals"),
        ("M.icy M.icy", "M.icy"),
        ("M.icy -o", "-o"),
        ("M.icy -O7", "-O0, -O1, -O2 and -O3"),
        ("M.icy --dump parse", "no stage `parse`"),
        ("M.icy -o m.c --run", "--run needs an executable"),
        ("M.icy -o m.c -- x", "add --run"),
        ("M.icy --run --depfile m.d", "add -o"),
        ("M.icy --repl -e 1", "--repl does not go with"),
        ("M.icy --cflags '\"'", "quote"),
        ("Absent.icy", "cannot read Absent.icy: No such file"),
        ("folder.icy -o m.c", "cannot read folder.icy"),
        ("M.icurry", "interface"),
        ("M.hs", ".curry, .lcurry, .fcy or .icy"),
        ("M.icy -o M.curry", "will not write M.curry"),
        ("M.icy -o ./M.icy", "would destroy an input"),
        ("M.icy -o m.c --depfile M.icy", "will not write M.icy"),
        (
            "M.icy -o absent/m.c",
            "cannot write absent/m.c: No such file",
        ),
        ("M.icy -o folder.icy", "it names a folder"),
        (
            "M.icy --cc absent-cc",
            "cannot find the C compiler `absent-cc`",
        ),
    ] {
        let message = folder.sprite(arguments).error();
        assert_mentions(&message, &["error: ", cause]);
        assert!(message.lines().count() <= 4, "{message}");
    }
    assert_eq!(folder.listing(), ["M.icurry", "M.icy", "folder.icy"]);
    assert_eq!(folder.read("M.icy"), icurry_module("M", "42"));
}

#[test]
fn an_executable_is_named_after_the_input() {
    let folder = Folder::with(&[("source/My prog.icy", &icurry_module("M", "42"))]);
    folder.sprite("'source/My prog.icy' -O0").output();
    assert_eq!(folder.listing(), ["My prog", "source"]);
    assert_eq!(fs::read_dir(folder.path("source")).unwrap().count(), 1);
    assert_eq!(run(&mut folder.command("./My prog")).output(), "42\n");
}

#[test]
fn run_passes_on_the_arguments_and_the_status() {
    let source = "import System.Environment\nmain = getArgs >>= print\nnone = head []";
    let folder = Folder::with(&[("M.curry", source)]);
    assert_eq!(
        folder.sprite("M.curry -O0 --run -- -O0 'a b'").output(),
        "[\"-O0\",\"a b\"]\n"
    );
    assert_eq!(
        folder.sprite("M.curry -O0 --run --goal=none").status,
        Some(2)
    );
    assert_eq!(folder.listing(), ["M.curry"]);
}

#[test]
fn a_failed_compile_leaves_the_old_outputs() {
    let folder = with_module();
    for (output, mistake) in [("m.c", "--goal absent"), ("m", "-O0 -labsent")] {
        folder.write(output, "old");
        folder.write("m.d", "old");
        let message = folder
            .sprite(&format!("M.icy -o {output} --depfile m.d {mistake}"))
            .error();
        assert_mentions(&message, &["absent"]);
        assert_eq!([folder.read(output), folder.read("m.d")], ["old", "old"]);
    }
    assert_eq!(folder.listing(), ["M.icy", "m", "m.c", "m.d"]);
}

#[test]
fn links_and_streams_are_written_through() {
    let folder = with_module();
    let c = folder.sprite("M.icy -o -").output();
    folder.write("real", "old");
    symlink("real", folder.path("link.c")).unwrap();
    folder.sprite("M.icy -o link.c").output();
    assert_eq!(folder.read("real"), c);
    fs::remove_file(folder.path("real")).unwrap();
    folder.sprite("M.icy -o link.c").output();
    assert_eq!(folder.read("real"), c);
    assert!(folder.path("link.c").is_symlink());
}

#[test]
fn an_output_keeps_its_mode() {
    let folder = with_module();
    for (output, old, new) in [
        ("m.c", 0o640, 0o640),
        ("m", 0o640, 0o750),
        ("m", 0o4744, 0o744),
    ] {
        folder.write(output, "old");
        fs::set_permissions(folder.path(output), fs::Permissions::from_mode(old)).unwrap();
        folder.sprite(&format!("M.icy -O0 -o {output}")).output();
        let mode = fs::metadata(folder.path(output))
            .unwrap()
            .permissions()
            .mode();
        assert_eq!(mode & 0o7777, new, "{output} was {old:o}");
    }
}

#[test]
fn an_input_that_starts_as_an_option_does() {
    let module = icurry_module("M", "42");
    let folder = Folder::with(&[("-x.icy", &module), ("-lists.icy", &module)]);
    for (arguments, advice) in [
        ("-x.icy", "`./-x.icy`"),
        ("-- -x.icy", "`./-x.icy`"),
        ("-lists.icy", "`./-lists.icy`"),
    ] {
        assert_mentions(&folder.sprite(arguments).error(), &[advice]);
    }
    folder.sprite("./-x.icy -O0").output();
    assert_eq!(run(&mut folder.command("./-x")).output(), "42\n");
}

#[test]
fn no_output_replaces_what_a_person_wrote() {
    let external = "SP_FUNCTION(M_unreached, 0) { return sp_unit(); }";
    let folder = with_module();
    for (file, arguments, cause) in [
        ("M.c", "-o M.c", "would destroy an input"),
        ("M.c", "-o x.c --depfile M.c", "would destroy an input"),
        ("N.curry", "-o x.c --depfile N.curry", "an input's name"),
        ("N.CURRY", "-o N.CURRY", "an input's name"),
        ("x.c", "-o x.c --depfile ./x.c", "the same file"),
        ("x.d", "-o y.c/ --depfile x.d", "names a folder"),
    ] {
        folder.write(file, external);
        let message = folder.sprite(&format!("M.icy {arguments}")).error();
        assert_mentions(&message, &[cause]);
        assert_eq!(folder.read(file), external);
        fs::remove_file(folder.path(file)).unwrap();
    }
    assert_eq!(folder.listing(), ["M.icy"]);
}

#[test]
fn odd_folders_stay_text_for_clang() {
    let folder = Folder::with(&[
        ("M.curry", "import N\nmain = n"),
        ("@d/N.curry", "n :: Int\nn external"),
        ("@d/N.c", "SP_FUNCTION(N_n, 0) { return sp_from_int(7); }"),
        ("d", "-absent"),
        ("t%/keep", ""),
    ]);
    for temporary in ["t%", "absent"] {
        let mut command = folder.command(COMPILER);
        command.env("TMPDIR", folder.path(temporary));
        command.args(["M.curry", "-I", "@d", "-O0", "--run"]);
        assert_eq!(run(&mut command).output(), "7\n");
    }
    // C that was generated, with the external in it, may be written again.
    for _ in 0..2 {
        folder.sprite("M.curry -I @d -o M.c").output();
    }
}

#[test]
fn every_stage_can_be_dumped() {
    let folder = Folder::with(&[("M.curry", "main :: Int\nmain = 4242")]);
    let stages = folder.sprite("--dump list").output();
    assert!(stages.starts_with("flatcurry\nicurry\n") && stages.ends_with("\nc\n"));
    for stage in stages.lines() {
        assert_mentions(
            &folder.sprite(&format!("M.curry --dump {stage}")).output(),
            &["4242"],
        );
    }
    assert_eq!(folder.listing(), ["M.curry"]);
}

#[test]
fn icurry_needs_neither_clang_nor_a_cache_to_become_c() {
    let folder = with_module();
    let mut command = folder.command(COMPILER);
    command.env_clear().env("TMPDIR", "/absent");
    assert_mentions(&run(command.args(["M.icy", "-o-"])).output(), &["sprite.h"]);
}

#[test]
fn without_clang_it_says_how_to_get_it() {
    let folder = with_module();
    let message = run(folder
        .command(COMPILER)
        .arg("M.icy")
        .env("PATH", "")
        .env_remove("CC"))
    .error();
    assert_mentions(
        &message,
        &["cannot find the C compiler `clang`", "apt install clang"],
    );
}

#[test]
fn a_target_without_its_files_is_explained() {
    let folder = with_module();
    let message = folder
        .sprite("M.icy --cc clang --target s390x-linux-gnu --cflags=-nostdinc")
        .error();
    assert_mentions(
        &message,
        &["s390x-linux-gnu", "math.h", "libc6-dev-s390x-cross"],
    );
    let message = folder.sprite("M.icy --cc clang --target nonsense").error();
    assert_mentions(&message, &["unknown target triple"]);
}

#[test]
fn errors_in_a_users_c_are_cut_short() {
    let mistakes = "int wrong = absent;\n".repeat(50);
    let folder = Folder::with(&[
        ("M.curry", "main :: Int\nmain external"),
        (
            "M.c",
            "#include \"value.h\"\nSP_FUNCTION(M_main, 0) { return sp_from_int(VALUE); }\n",
        ),
    ]);
    for value in ["1", "2"] {
        folder.write("value.h", format!("#define VALUE {value}"));
        assert_eq!(folder.sprite("M.curry -O0 --run").output().trim(), value);
    }
    folder.write("M.c", folder.read("M.c") + &mistakes);
    let message = folder.sprite("M.curry -O0").error();
    assert_mentions(&message, &["M.c:3:", "absent"]);
    assert!(message.lines().count() <= 10, "{message}");
}
