//! `--check`, the warnings that are shown unasked, and the imports that a message offers.

mod common;

use common::{COMPILER, Folder, assert_mentions, checkout, files_under, run};

const FACTORIAL: &str = "fac :: Int -> Int\nfac 0 = 1\nfac n = n * fac (n - 1)\n";

/// A package that depends on another, which has a module that would get a warning.
fn project() -> Folder {
    let manifest =
        |name: &str, more: &str| format!(r#"{{"name": "{name}", "version": "1.0.0", {more}}}"#);
    let own = r#""dependencies": {"shapes": ">= 1.0.0"}, "testsuite": {"src-dir": "test", "modules": ["Tests"]}"#;
    let shapes = format!(
        "module Geometry.Shapes (Shape (..), area, fac) where\ndata Shape = Dot\narea Dot = 0\nhidden = 1\n{FACTORIAL}"
    );
    Folder::with(&[
        ("package.json", &manifest("app", own)),
        (
            ".cpm/packages/shapes-1.0.0/package.json",
            &manifest("shapes", r#""dependencies": {}"#),
        ),
        (
            ".cpm/packages/shapes-1.0.0/src/Geometry/Shapes.curry",
            &shapes,
        ),
        (
            "src/Main.curry",
            "import Geometry.Shapes\nimport App.Util\nmain = twice (area Dot)",
        ),
        (
            "src/App/Util.curry",
            "module App.Util where\ntwice :: Int -> Int\ntwice = (* 2)",
        ),
        ("test/Tests.curry", "import App.Util\nfour = twice 2"),
    ])
}

#[test]
fn a_module_needs_no_main_and_no_c_compiler() {
    let folder = Folder::with(&[
        ("Sound.curry", "one = 1"),
        ("Faulty.lcurry", "Prose\n\n> one = two"),
    ]);
    let outcome = folder.sprite("--check Sound.curry --cc nowhere");
    assert_eq!(
        (outcome.status, &*outcome.stdout, &*outcome.stderr),
        (Some(0), "", "")
    );
    assert_mentions(
        &folder.sprite("--check Faulty.lcurry").error(),
        &["Faulty.lcurry:3:9"],
    );
    assert_mentions(&folder.sprite("--check .").error(), &["Faulty.lcurry:3:9"]);
    assert_eq!(folder.listing(), ["Faulty.lcurry", "Sound.curry"]);
}

#[test]
fn what_cannot_be_checked_is_refused() {
    let folder = Folder::with(&[
        ("M.curry", "one = 1"),
        ("Cut.icy", "(IProg"),
        ("empty/notes.txt", ""),
    ]);
    for (arguments, message) in [
        ("--check", "no input file"),
        ("--check empty", "holds no Curry module"),
        ("--check Absent.curry", "Absent.curry"),
        ("--check Cut.icy", "Cut.icy:1:"),
        ("--check M.curry -o m", "--check builds and runs nothing"),
        ("--check M.curry --run", "--check builds and runs nothing"),
    ] {
        assert_mentions(&folder.sprite(arguments).error(), &[message]);
    }
}

#[test]
fn every_module_of_a_project_has_its_errors_shown_once() {
    let folder = project();
    assert_eq!(folder.sprite("--check").stderr, "");
    folder.write(
        "src/App/Util.curry",
        "module App.Util where\ntwice :: Int -> Int\ntwice = (* 2\n",
    );
    folder.write("src/Unused.curry", "a :: Int\na = 'a'");
    folder.write("test/Tests.curry", "import App.Util\nfour = twice True");
    let message = folder.sprite("--check").error();
    assert_mentions(
        &message,
        &["Util.curry:3:9", "Unused.curry:2:5", "Tests.curry:2:14"],
    );
    assert_eq!(message.matches("error:").count(), 3, "{message}");
}

#[test]
fn an_import_is_offered_from_the_project_and_from_a_dependency() {
    let folder = project();
    folder.write(
        "src/Main.curry",
        "a = twice 1\nb = area 1\nc = Dot\nd = hidden 1",
    );
    let message = folder.sprite("src/Main.curry").error();
    let imports = [
        "`import App.Util (twice)`",
        "`import Geometry.Shapes (area)`",
        "`import Geometry.Shapes (Shape (..))`",
    ];
    assert_mentions(&message, &imports);
    assert_eq!(message.matches("`import").count(), 3, "{message}");
}

#[test]
fn a_surprise_is_explained_on_every_build_but_not_for_a_dependency() {
    let folder = project();
    assert_eq!(folder.sprite("src/Main.curry -o main.c").stderr, "");
    assert_mentions(
        &folder.sprite("src/Main.curry -o main.c -W").stderr,
        &["rules of `fac` overlap"],
    );
    folder.write(
        "src/App/Util.curry",
        format!("module App.Util (twice) where\ntwice = (* 2)\n{FACTORIAL}"),
    );
    for _ in 0..2 {
        let outcome = folder.sprite("src/Main.curry -O0 --run");
        assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "0\n"));
        assert_mentions(&outcome.stderr, &["Util.curry:5:1", "-Wno-overlapping"]);
        assert_eq!(outcome.stderr.matches("warning:").count(), 1, "{outcome}");
    }
}

#[test]
fn the_examples_get_no_warning() {
    for file in files_under(&checkout("examples"), "curry") {
        let outcome = run(common::command(COMPILER).arg("--check").arg(&file));
        assert_eq!((outcome.status, &*outcome.stderr), (Some(0), ""));
    }
}
