//! Projects as `cypm` lays them out, and what Curry's tools ask of a compiler.

mod common;

use std::fs;
use std::time::{Duration, SystemTime};

use common::{COMPILER, Folder, Outcome, assert_mentions, run, words};

fn manifest(name: &str, version: &str, rest: &str) -> String {
    format!(r#"{{"name": "{name}", "version": "{version}", "synopsis": "A test"{rest}}}"#)
}

/// Installs a package whose one module gives its version as `NAME`.
fn install(folder: &Folder, place: &str, name: &str, version: &str, rest: &str) {
    let root = format!("{place}/.cpm/packages/{name}-{version}");
    folder.write(
        format!("{root}/package.json"),
        manifest(name, version, rest),
    );
    let module = name.to_uppercase();
    let code = format!("module {module} where\n{name} :: String\n{name} = {version:?}\n");
    folder.write(format!("{root}/src/{module}.curry"), code);
}

/// The project `app`, which needs `a`, which needs `b`. The downloads are in `home`.
fn project(rest: &str) -> Folder {
    let folder = Folder::new();
    let rest = format!(r#", "dependencies": {{"base": ">= 3.0.0", "a": "^1.2"}}{rest}"#);
    folder.write("app/package.json", manifest("app", "0.3.1", &rest));
    folder.write(
        "app/src/App/Main.curry",
        "module App.Main where\nimport A\nimport B\nmain :: IO ()\nmain = putStrLn (unwords [a, b])",
    );
    let needs_b = r#", "dependencies": {"b": ">= 1.0.0, < 2.0.0 || = 3.0.0"}"#;
    install(&folder, "app", "a", "1.2.0", needs_b);
    install(&folder, "home", "a", "1.9.0", needs_b);
    for version in ["1.9.0", "1.10.0", "2.0.0"] {
        install(&folder, "home", "b", version, "");
    }
    folder
}

fn sprite_in(folder: &Folder, place: &str, arguments: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    command.current_dir(folder.path(place));
    run(command
        .env("HOME", folder.path("home"))
        .args(words(arguments)))
}

fn output_of(folder: &Folder, program: &str) -> String {
    run(&mut folder.command(folder.path(program))).output()
}

#[test]
fn the_project_is_found_from_the_input() {
    let folder = project("");
    for (place, input) in [
        ("app/src/App", "Main.curry"),
        (".", "app/src/App/Main.curry"),
    ] {
        let outcome = sprite_in(&folder, place, &format!("{input} -O0 --run"));
        assert_eq!(outcome.output(), "1.2.0 1.10.0\n");
    }
    let refused = sprite_in(&folder, "app", "--nocypm src/App/Main.curry -o out.c");
    assert_mentions(&refused.error(), &["unknown module `A`"]);
}

#[test]
fn with_no_input_each_executable_is_built() {
    let folder = project(
        r#", "sourceDirs": ["src", "tools"], "configModule": "App.Config",
        "executables": [{"name": "first", "main": "App.Main"}, {"name": "second"}]"#,
    );
    folder.write(
        "app/tools/Main.curry",
        "import App.Config\nmain = putStr packageVersion >> getPackagePath >>= putStr",
    );
    sprite_in(&folder, "app", "-O0").output();
    assert_eq!(output_of(&folder, "app/first"), "1.2.0 1.10.0\n");
    let root = folder.path("app").canonicalize().unwrap();
    let expected = format!("0.3.1{}", root.display());
    assert_eq!(output_of(&folder, "app/second"), expected);
    let refused = sprite_in(&folder, "app", "--run").error();
    assert_mentions(&refused, &["`app` has 2 executables"]);
}

#[test]
fn an_executable_stays_in_the_current_folder() {
    let folder = project(r#", "executable": {"name": "../outside", "main": "App.Main"}"#);
    let refused = sprite_in(&folder, "app", "-O0").error();
    assert_mentions(&refused, &["`../outside` cannot be the name"]);
}

#[test]
fn each_test_module_runs_in_its_folder() {
    let folder = project(
        r#", "testsuites": [{"src-dir": "test", "modules": ["Wrong", "Absent", "Right"]},
                            {"src-dir": "test", "script": "all.sh"}]"#,
    );
    folder.write("app/test/expected", "1.2.0");
    let test = |claim| format!("import A\nimport Test.Prop\nclaim :: PropIO\nclaim = {claim}");
    folder.write(
        "app/test/Right.curry",
        test("readFile \"expected\" `returns` a"),
    );
    folder.write("app/test/Wrong.curry", test("return \"\" `returns` a"));
    let outcome = sprite_in(&folder, "app", "--test");
    assert_mentions(
        &outcome.stdout,
        &[
            "all.sh: skipped",
            "3 modules: 1 passed, 2 failed: Wrong, Absent\n",
        ],
    );
    assert_mentions(&outcome.error(), &["cannot find the module `Absent`"]);
}

#[test]
fn a_suite_has_the_options_of_currycheck() {
    let suite = |options: &str| {
        let folder = project(&format!(
            r#", "testsuite": {{"src-dir": "test", "modules": ["T", "U"], "options": "{options}"}}"#
        ));
        let tested = "import Test.Prop\nsingle xs = always (length xs /= 1)\n\
                      f'post _ r = r\nf = not\nacts = return () `returns` ()";
        folder.write("app/test/T.curry", tested);
        folder.write(
            "app/test/U.curry",
            "import System.IO.Unsafe\nimport Test.Prop\np = always True",
        );
        sprite_in(&folder, "app", "--test")
    };
    assert_mentions(
        &suite("-v -dChar --nosource").stdout,
        &[
            "argument: \"a\"",
            "f'post: FAILED",
            "acts: passed",
            "p: passed",
        ],
    );
    let report = suite("--nospec --deftype=Int --noiotest -m 40").stdout;
    assert_mentions(&report, &["argument: [0]", "acts: skipped", "p: skipped"]);
    assert!(!report.contains("f'post"), "{report}");
    assert_mentions(&suite("--deftype Float").error(), &["cannot be `Float`"]);
}

#[test]
fn a_missing_dependency_is_named_with_its_constraint() {
    let folder = project(r#", "executable": {"name": "app", "main": "App.Main"}"#);
    for version in ["1.9.0", "1.10.0"] {
        fs::remove_dir_all(folder.path(format!("home/.cpm/packages/b-{version}"))).unwrap();
    }
    for arguments in ["", "--test", "src/App/Main.curry"] {
        assert_mentions(
            &sprite_in(&folder, "app", arguments).error(),
            &[
                "`a` 1.2.0 needs `b` >= 1.0.0, < 2.0.0 || = 3.0.0",
                "there is only 2.0.0",
                "`sprite-cc --install`",
            ],
        );
    }
}

#[test]
fn another_version_is_tried_when_the_first_conflicts() {
    let folder = project("");
    install(
        &folder,
        "app",
        "a",
        "1.2.0",
        r#", "dependencies": {"b": "~4.0"}"#,
    );
    let outcome = sprite_in(&folder, "app", "src/App/Main.curry -O0 --run");
    assert_eq!(outcome.output(), "1.9.0 1.10.0\n");
}

#[test]
fn the_load_path_of_cypm_holds_while_it_is_newer_than_the_manifest() {
    let folder = project("");
    let sources = ["a-1.9.0", "b-1.9.0"].map(|it| format!("home/.cpm/packages/{it}/src"));
    let line = sources
        .map(|it| folder.path(it).display().to_string())
        .join(":");
    folder.write("app/.cpm/CURRYPATH_CACHE", line + "\nsprite 0.1.0\n");
    let (now, minute) = (SystemTime::now(), Duration::from_secs(60));
    for (time, expected) in [
        (now - minute, "1.9.0 1.9.0\n"),
        (now + minute, "1.2.0 1.10.0\n"),
    ] {
        let file = fs::File::open(folder.path("app/package.json")).unwrap();
        file.set_modified(time).unwrap();
        let outcome = sprite_in(&folder, "app", "src/App/Main.curry -O0 --run");
        assert_eq!(outcome.output(), expected);
    }
}

#[test]
fn a_manifest_that_cannot_be_read_is_shown() {
    let folder = project(r#", "sourceDirs": 3"#);
    let refused = sprite_in(&folder, "app", "src/App/Main.curry").error();
    assert_mentions(&refused, &["package.json:1:", "expected a sequence"]);
}

#[test]
fn the_tools_learn_our_name_and_versions() {
    let (folder, version) = (Folder::new(), env!("CARGO_PKG_VERSION"));
    let all = folder.sprite("--compiler-name --numeric-version --base-version");
    assert_eq!(all.output(), format!("sprite\n{version}\n3.4.0\n"));
    assert_eq!(folder.sprite("--base-version").output(), "3.4.0\n");
}

#[test]
fn cypm_installs_through_the_prompt() {
    let folder = Folder::with(&[(
        "App/Main.curry",
        "module App.Main where\nmain = putStr \"saved\"",
    )]);
    let saved = folder.sprite("--nocypm -O0 :set v0 :load App.Main :save :quit");
    assert_eq!(saved.output(), "");
    assert_eq!(output_of(&folder, "App.Main"), "saved");
    assert_eq!(folder.sprite("--nocypm :load Absent :quit").status, Some(1));
}

#[test]
fn install_dir_has_the_prompt_the_front_end_and_the_library() {
    let folder = Folder::with(&[
        (
            "Where.curry",
            "import Curry.Compiler.Distribution\nmain :: IO ()\nmain = putStr installDir",
        ),
        ("far/Far.curry", "far = \"found\""),
        ("M.curry", "import Far\nmain = putStrLn far"),
    ]);
    let home = folder.sprite("Where.curry -O0 --run").output();
    assert_eq!(folder.sprite("--install-dir").output(), format!("{home}\n"));
    let as_curry_check = "--noreadline --nocypm :set -time :set v0 :set parser -Wnone \
                          :set path far :l M :eval main :q";
    let mut prompt = folder.command(format!("{home}/bin/curry"));
    assert_eq!(run(prompt.args(words(as_curry_check))).output(), "found\n");
    let mut front_end = folder.command(format!("{home}/bin/sprite-frontend"));
    run(front_end.args([
        "-q",
        "--flat",
        "-i",
        &format!("{home}/lib"),
        "-o",
        "made",
        "Where",
    ]))
    .output();
    assert_mentions(&folder.read("made/Where.fcy"), &["installDir"]);
}
