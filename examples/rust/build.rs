//! Compiles the solver into a static library, and turns its header into Rust.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo runs this"));
    let mut compile = Command::new(env::var_os("SPRITE_CC").unwrap_or("sprite-cc".into()));
    compile.args(["Change.curry", "-o"]);
    compile.arg(out.join("libchange.a"));
    if let Ok(target) = env::var("TARGET")
        && env::var("HOST").as_ref() != Ok(&target)
    {
        compile.args(["--target", &target]);
    }
    let status = compile.status();
    let status = status.expect("sprite-cc is on PATH, or SPRITE_CC names it");
    assert!(status.success(), "the solver does not compile");

    bindgen::builder()
        .header(out.join("change.h").to_string_lossy())
        .allowlist_function("change_.*")
        .prepend_enum_name(false)
        .generate()
        .expect("the header is valid C")
        .write_to_file(out.join("change.rs"))
        .expect("cargo's folder can be written");

    println!("cargo::rustc-link-search=native={}", out.display());
    println!("cargo::rustc-link-lib=static=change");
    println!("cargo::rerun-if-changed=Change.curry");
    println!("cargo::rerun-if-env-changed=SPRITE_CC");
    if let Ok(compiler) = env::var("SPRITE_CC") {
        println!("cargo::rerun-if-changed={compiler}");
    }
}
