//! Each way to install gives a compiler that works once the checkout is gone. Those that build the
//! compiler anew, or take what `make dist` has built, run only under `make test-install`.

mod common;

use std::env::consts::ARCH;

use common::{
    Folder, assert_mentions, checkout, command, distributed, files_under, icurry_module, run,
    run_with_input, words,
};
use serde_json::Value;

/// Runs a shell script in an empty folder, in which `checkout` is a fresh repository with the
/// files of this one. Afterwards only `prefix` is left.
fn install(script: &str) -> Folder {
    let folder = Folder::new();
    let script = format!(
        r#"mkdir checkout
        git -C "$CHECKOUT" ls-files -z | tar -C "$CHECKOUT" --null -T - -c | tar -C checkout -x
        git -C checkout init -q
        git -C checkout add .
        git -C checkout -c user.name=test -c user.email=test@example.org commit -qm test
        rm -rf "$CARGO_TARGET_DIR"/debug/.fingerprint/sprite-*
        {script}
        find . -mindepth 1 -maxdepth 1 ! -name prefix -exec rm -rf {{}} +"#
    );
    let mut shell = folder.command("sh");
    shell
        .args(["-ec", &script])
        .env("CHECKOUT", checkout(""))
        .env_remove("MAKEFLAGS");
    // The dependencies are built once for all of these tests. Our own crates lose their
    // fingerprints above, since cargo takes a git source to be unchanged from any earlier build.
    shell.env("CARGO_TARGET_DIR", checkout("target/tmp/install"));
    let outcome = run(&mut shell);
    assert_eq!(outcome.status, Some(0), "{outcome}");
    with_inputs(folder)
}

fn with_inputs(folder: Folder) -> Folder {
    folder.write("M.icy", icurry_module("M", "42"));
    folder.write("N.curry", "main = reverse \"ab\"");
    folder
}

fn compile_and_run(folder: &Folder, input: &str) -> common::Outcome {
    let mut command = folder.command("prefix/bin/sprite-cc");
    command
        .env("SPRITE_CACHE", folder.path("cache"))
        .env_remove("CURRY_FRONTEND");
    // The system's tools, and none that a user installed.
    run(command
        .env("PATH", "/usr/bin:/bin")
        .args([input, "-O0", "--run"]))
}

fn check_compiler(folder: &Folder) {
    assert_eq!(compile_and_run(folder, "M.icy").output(), "42\n");
    assert_eq!(compile_and_run(folder, "N.curry").output(), "\"ba\"\n");
}

/// `cargo install --git` looks in every folder that is not hidden, and refuses to choose.
#[test]
fn only_the_compiler_has_a_binary() {
    let mut manifests = files_under(&checkout("examples"), "toml");
    manifests.extend(files_under(&checkout("tests"), "toml"));
    manifests.push(checkout("Cargo.toml"));
    manifests.retain(|path| {
        let mut names = path.strip_prefix(checkout("")).unwrap().iter();
        path.ends_with("Cargo.toml") && !names.any(|name| name.to_string_lossy().starts_with('.'))
    });
    let mut with_binaries = Vec::new();
    for manifest in manifests {
        let mut cargo = command(env!("CARGO"));
        cargo.args(words(
            "metadata --no-deps --format-version 1 --manifest-path",
        ));
        let metadata: Value = serde_json::from_str(&run(cargo.arg(manifest)).output()).unwrap();
        for package in metadata["packages"].as_array().unwrap() {
            let targets = package["targets"].as_array().unwrap();
            if targets.iter().any(|target| target["kind"][0] == "bin") {
                with_binaries.push(package["name"].clone());
            }
        }
    }
    assert_eq!(with_binaries, ["sprite-cc"]);
}

#[test]
#[ignore = "slow"]
fn cargo_install_from_git() {
    check_compiler(&install(
        r#"cargo install --debug --locked --git "file://$PWD/checkout" --root prefix"#,
    ));
}

#[test]
#[ignore = "slow"]
fn cargo_install_from_the_package() {
    check_compiler(&install(
        r#"(cd checkout && cargo package --workspace --locked --no-verify --target-dir ../packed)
        for crate in packed/package/*.crate; do tar -xzf "$crate"; done
        rm -rf checkout
        # These stand for the registry's copies of the parts.
        for part in sprite-*-*/; do
          name=${part%-*}
          [ "$name" = sprite-cc ] || set -- "$@" --config "patch.crates-io.$name.path='$PWD/$part'"
        done
        cargo install --debug --locked --path sprite-cc-*/ --root prefix "$@""#,
    ));
}

#[test]
#[ignore = "slow"]
fn make_install() {
    let folder = install(r#"make -C checkout install PROFILE=dev PREFIX="$PWD/prefix""#);
    check_compiler(&folder);
    assert!(
        folder
            .read("prefix/share/man/man1/sprite-cc.1")
            .starts_with(".TH SPRITE-CC")
    );
}

const PROGRAM: &str = "\
import Control.Search.SetFunctions

foreign :: Int
foreign external

main :: (Int, [Int], Float)
main = (foreign ^ 20, sortValues (set0 (1 ? 2)), sqrt 2.25)

coin :: Int
coin = 0 ? 1
";
const PROGRAM_C: &str =
    "#include \"value.h\"\nSP_FUNCTION(M_foreign, 0) { return sp_from_int(VALUE); }\n";
const VALUE: &str = "(100000000000000000000,[1,2],1.5)\n";
const PROPERTY: &str =
    "import Test.Prop\n\ntwice :: [Int] -> Prop\ntwice xs = reverse (reverse xs) -=- xs\n";

#[test]
#[ignore = "slow"]
fn the_wheel_is_the_whole_set_up() {
    let folder = Folder::with(&[
        ("M.curry", PROGRAM),
        ("M.c", PROGRAM_C),
        ("value.h", "#define VALUE 10\n"),
        ("P.curry", PROPERTY),
    ]);
    run(folder
        .command("python3")
        .args(["-m", "venv", "an environment"]))
    .output();
    // The environment is not activated, and there is no clang, linker or anything else on the path.
    let alone = |program: &str, arguments: &str| {
        let mut command = folder.command(folder.path("an environment/bin").join(program));
        command
            .env_clear()
            .env("PATH", folder.path("absent"))
            .env("HOME", folder.path("home"));
        command.args(words(arguments));
        command
    };
    let sprite = |arguments: &str| run(&mut alone("sprite-cc", arguments));
    let install = |extras: &str| {
        let wheel = distributed(&format!("_{ARCH}.whl"));
        let mut pip = folder.command(folder.path("an environment/bin/pip"));
        let outcome = run(pip
            .arg("install")
            .arg(format!("{}{extras}", wheel.display())));
        assert_eq!(outcome.status, Some(0), "{outcome}");
    };

    install("");
    assert_mentions(
        &sprite("M.curry").error(),
        &["cannot find the C compiler", "ziglang"],
    );
    install("[cc]");
    assert_eq!(sprite("M.curry -O0 --run").output(), VALUE);
    assert_eq!(sprite("M.curry --run").output(), VALUE);
    let values = sprite("M.curry --goal coin --run -- +RTS --jobs 2").output();
    assert!(["0\n1\n", "1\n0\n"].contains(&&*values), "{values}");
    assert_mentions(&sprite("--test P.curry").output(), &["twice"]);
    let prompt = run_with_input(&mut alone("sprite-cc", "--repl"), "6 * 7\n");
    assert_mentions(&prompt.output(), &["42"]);
    assert_eq!(
        run(&mut alone("python", "-m sprite_cc -e 6*7")).output(),
        "42\n"
    );

    // Neither this folder nor the tests' has the package, so it is the wheel's.
    let mut tests = alone(
        "python",
        "-m unittest test_values.RoundTrip test_loading.BuiltAhead",
    );
    let outcome = run(tests.env("PYTHONPATH", checkout("tests/python")));
    assert_eq!(outcome.status, Some(0), "{outcome}");
    let example = run(alone("python", "").arg(checkout("examples/python/coins.py")));
    assert_mentions(&example.output(), &["[5, 3, 2]"]);

    sprite(&format!(
        "M.curry -O0 --target {ARCH}-unknown-linux-musl -o musl"
    ))
    .output();
    assert_eq!(
        run(&mut folder.command(folder.path("musl"))).output(),
        VALUE
    );
    assert!(!folder.path("home/.cache/zig").exists());
}

#[test]
#[ignore = "slow"]
fn the_archive_holds_the_compiler() {
    let folder = with_inputs(Folder::new());
    let unpack = "mkdir -p prefix/bin && tar -xzf \"$0\" -C prefix/bin --strip-components 1";
    let archive = distributed(&format!("{ARCH}-unknown-linux-gnu.tar.gz"));
    run(folder.command("sh").args(["-c", unpack]).arg(archive)).output();
    check_compiler(&folder);
}
