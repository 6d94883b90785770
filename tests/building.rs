//! Users' own builds: `--runtime`, `--depfile`, make, and the cache under them.

mod common;

use std::fs::{self, File};
use std::time::{Duration, SystemTime};

use common::{COMPILER, Folder, assert_mentions, checkout, icurry_module, run};

/// Makes a file newer than anything built so far, however coarse the clock.
fn touch(folder: &Folder, path: &str) {
    let later = SystemTime::now() + Duration::from_secs(10);
    File::open(folder.path(path))
        .unwrap()
        .set_modified(later)
        .unwrap();
}

#[test]
fn the_example_project_rebuilds_what_it_should() {
    let folder = Folder::new();
    for file in [
        "Makefile",
        "Main.curry",
        "Countdown/Sum.curry",
        "Countdown/Solver.curry",
    ] {
        folder.write(
            file,
            fs::read(checkout("examples/countdown").join(file)).unwrap(),
        );
    }
    let make = |arguments: &[&str]| {
        let mut command = folder.command("make");
        command
            .env_remove("MAKEFLAGS")
            .arg(format!("SPRITE_CC={COMPILER}"));
        run(command.arg("CFLAGS=-O0").args(arguments))
    };
    let built = make(&["-j4"]);
    assert_eq!(built.status, Some(0), "{built}");
    let output = run(folder.command("./countdown").args(["21", "3", "7"])).output();
    assert_eq!(output, "7 * 3 = 21\n");
    assert_eq!(make(&["--question"]).status, Some(0));

    touch(&folder, "Countdown/Sum.curry");
    let planned = make(&["--dry-run"]).stdout;
    assert_mentions(
        &planned,
        &["Main.curry -o build/countdown.c", "-o countdown"],
    );
    assert!(!planned.contains(" -c "), "{planned}");
}

#[test]
fn make_reads_the_depfile_whatever_the_names() {
    for name in [
        "a b",
        "$x#y",
        "5%:é",
        "a=b",
        "[x]*?",
        "it's \"q\"",
        "a|b",
        "(x)",
    ] {
        let (output, import) = (format!("{name}.c"), format!("{name}/N.icy"));
        let folder = Folder::with(&[
            ("M.icy", &icurry_module("M", "N")),
            (&import, &icurry_module("N", "1")),
            ("Makefile", "include m.d\n%.c:\n\t@echo rebuilt\n"),
        ]);
        let arguments = ["M.icy", "-I", name, "-o", &output, "--depfile", "m.d"];
        run(folder.command(COMPILER).args(arguments)).output();
        let status = || {
            run(folder
                .command("make")
                .env_remove("MAKEFLAGS")
                .args(["-q", "-r"]))
            .status
        };
        if name.contains('%') {
            // Make never takes such a target for its default goal.
            folder.write(
                "Makefile",
                "all: 5%\\:é.c\n".to_owned() + &folder.read("Makefile"),
            );
        }
        assert_eq!(status(), Some(0), "{name}");
        touch(&folder, &import);
        assert_eq!(status(), Some(1), "{name}");
        fs::remove_file(folder.path(&import)).unwrap();
        assert_eq!(status(), Some(1), "{name}");
    }
}

#[test]
fn the_same_input_gives_the_same_c_anywhere() {
    let source = fs::read_to_string(checkout("examples/Queens.curry")).unwrap();
    let folder = Folder::with(&[
        ("Queens.curry", &source),
        ("else where/Queens.curry", &source),
    ]);
    let c = folder.sprite("Queens.curry -o-").output();
    assert!(
        c == folder
            .sprite("'else where/Queens.curry' -o- --target s390x-linux-gnu")
            .output()
    );
}

#[test]
fn headers_of_another_compiler_are_refused() {
    let folder = Folder::with(&[("M.icy", &icurry_module("M", "1"))]);
    folder.sprite("M.icy -o m.c --runtime rt").output();
    let check = || {
        run(folder
            .command("clang")
            .args(["-fsyntax-only", "-Irt", "m.c"]))
    };
    check().output();
    folder.write(
        "rt/abi.h",
        folder
            .read("rt/abi.h")
            .replace("SP_ABI_VERSION = ", "SP_ABI_VERSION = 9"),
    );
    assert_mentions(&check().error(), &["belongs to another sprite-cc"]);
}

/// Also with gcc, and with a home that cannot hold a cache, since each would cost a runtime's build.
#[test]
fn many_compilers_share_a_cold_temporary_cache() {
    let folder = Folder::with(&[("M.curry", "main = 1 ? 2 :: Int"), ("home", "a file")]);
    let build = || {
        let mut command = folder.command(COMPILER);
        command
            .env_remove("SPRITE_CACHE")
            .env_remove("XDG_CACHE_HOME");
        command
            .env("HOME", folder.path("home"))
            .env("TMPDIR", folder.path(""))
            .env("CC", "gcc -w");
        let arguments = [
            "M.curry",
            "-O0",
            "--cflags=-O0",
            "--run",
            "--",
            "+RTS",
            "--search",
            "dfs",
        ];
        assert_eq!(run(command.args(arguments)).output(), "1\n2\n");
    };
    std::thread::scope(|scope| (0..6).for_each(|_| drop(scope.spawn(build))));
    let listing = folder.listing();
    assert!(
        listing.len() == 3 && listing[2].starts_with("sprite-cc-"),
        "{listing:?}"
    );
}
