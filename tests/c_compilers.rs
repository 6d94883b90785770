//! Which C compiler is taken, and which targets it is refused for. A script stands for zig here;
//! `install.rs` has the real one.

mod common;

use std::env::consts::ARCH;
use std::fs;
use std::os::unix::fs::symlink;

use common::{COMPILER, Folder, assert_mentions, icurry_module, run};

const FAILING_ZIG: &str = r#"echo "$*" >> "$0.log"; echo "error: this is $0"; exit 1"#;

fn with_module() -> Folder {
    Folder::with(&[("M.icy", &icurry_module("M", "42"))])
}

#[test]
fn a_target_does_not_get_the_c_library_of_another() {
    let folder = with_module();
    for rest in [
        "linux-musl",
        "unknown-linux-musl",
        "linux-android",
        "linux-uclibc",
        "linux-mussl",
        "linux-gnu.2.17",
        "linx-gnu",
        "unknown-freebsd",
        "none-elf",
        "apple-darwin",
    ] {
        let target = format!("{ARCH}-{rest}");
        let outcome = folder.sprite(&format!("M.icy --cc clang -O0 --target {target} -o m"));
        assert_mentions(
            &outcome.error(),
            &[&format!("cannot build C programs for {target}")],
        );
    }
    assert_eq!(folder.listing(), ["M.icy"]);
}

#[test]
fn the_headers_of_musl_do_not_excuse_linking_glibc() {
    let folder = with_module();
    folder.write(
        "include/stdio.h",
        "#define __DEFINED_FILE\nint printf(const char *, ...);\n",
    );
    folder.write("include/math.h", "double sin(double);\n");
    let flags = format!("--cc clang --target {ARCH}-linux-musl --cflags=-Iinclude");
    let message = folder.sprite(&format!("M.icy {flags}")).error();
    assert_mentions(&message, &["only the C library of another target"]);
}

#[test]
fn zig_is_found_wherever_python_puts_it() {
    let folder = with_module();
    let prepare = "mkdir -p prefix/bin links && cp \"$0\" prefix/bin";
    run(folder.command("sh").args(["-c", prepare, COMPILER])).output();
    symlink(
        folder.path("prefix/bin/sprite-cc"),
        folder.path("links/sprite-cc"),
    )
    .unwrap();
    for packages in [
        "lib/python3.12/site-packages/",
        "lib64/python3.13t/site-packages/",
        "lib/python3/dist-packages/",
        "lib/python/site-packages/",
        "Lib/site-packages/",
        "site-packages/",
        "",
    ] {
        let zig = format!("prefix/{packages}ziglang/zig");
        folder.write_script(&zig, FAILING_ZIG);
        let mut command = folder.command(folder.path("links/sprite-cc"));
        let message = run(command.arg("M.icy").env("PATH", "").env_remove("CC")).error();
        assert_mentions(&message, &["zig cannot build", &zig]);
        fs::remove_file(folder.path(zig)).unwrap();
    }
}

#[test]
fn zig_is_tried_where_clang_cannot_build_unless_clang_was_named() {
    let folder = with_module();
    folder.write_script("bin/zig", FAILING_ZIG);
    let build = |compiler| {
        let mut command = folder.command(COMPILER);
        let path = format!(
            "{}:{}",
            folder.path("bin").display(),
            std::env::var("PATH").unwrap()
        );
        command.env("PATH", path).env("CC", compiler);
        run(command.args(["M.icy", "--target", &format!("{ARCH}-unknown-linux-musl")])).error()
    };
    build("clang");
    assert!(!folder.path("bin/zig.log").exists());
    assert_mentions(&build(""), &["clang cannot build", "zig cannot either"]);
    assert_mentions(
        &folder.read("bin/zig.log"),
        &[&format!("cc --target={ARCH}-linux-musl ")],
    );
}
