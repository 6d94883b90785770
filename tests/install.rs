//! Each way to install gives a compiler that works once the checkout is gone. These build the
//! compiler anew, so they run only under `make test-install`.

mod common;

use common::{Folder, checkout, icurry_module, run};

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
        {script}
        find . -mindepth 1 -maxdepth 1 ! -name prefix -exec rm -rf {{}} +"#
    );
    let mut shell = folder.command("sh");
    shell
        .args(["-ec", &script])
        .env("CHECKOUT", checkout(""))
        .env_remove("MAKEFLAGS");
    // The dependencies are built once for all of these tests.
    shell.env("CARGO_TARGET_DIR", checkout("target/tmp/install"));
    let outcome = run(&mut shell);
    assert_eq!(outcome.status, Some(0), "{outcome}");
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
