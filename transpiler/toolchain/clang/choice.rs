//! Which C compiler is used: the one that the user names, or else clang, or else zig.

use std::env;
use std::ffi::{OsStr, OsString};

use sprite_host::tool::Tool;
use sprite_source::Diagnostic;

use crate::{Config, zig};

/// By `--cc` or `CC`.
pub fn named(config: &Config) -> Option<OsString> {
    let named = (config.compiler.clone().map(OsString::from)).or(env::var_os("CC"));
    named.filter(|name| !name.is_empty())
}

pub fn compiler(config: &Config) -> Result<Tool, Diagnostic> {
    let named = named(config);
    let versioned = || {
        (14..40)
            .rev()
            .find_map(|it| Tool::find(format!("clang-{it}")))
    };
    let tool = match &named {
        Some(name) if name == zig::NAME || name == "zig cc" => Tool::find(name).or_else(zig::find),
        Some(name) => Tool::find(name),
        None => Tool::find("clang").or_else(versioned).or_else(zig::find),
    };
    let tool = tool.ok_or_else(|| missing(named.as_deref()))?;
    if !zig::is_zig(&tool) {
        return Ok(tool);
    }
    if config.target.is_bare_metal() {
        let error = Diagnostic::error("zig has no C library for a microcontroller");
        return Err(
            error.with_note("use clang; on Debian: apt install clang lld picolibc-arm-none-eabi")
        );
    }
    Ok(zig::with_subcommand(tool))
}

fn missing(named: Option<&OsStr>) -> Diagnostic {
    let name = named.unwrap_or("clang".as_ref()).display();
    let error = Diagnostic::error(format!("cannot find the C compiler `{name}`"))
        .with_note(format!(
            "`{}` gives one, with all that it needs",
            zig::HOW_TO_INSTALL
        ))
        .with_note(
            "or install clang (on Debian: apt install clang lld), or name one with --cc or CC",
        );
    let error = match Tool::find("gcc") {
        Some(_) if named.is_none() => {
            error.with_note("this machine has gcc, which `--cc gcc` uses")
        }
        _ => error,
    };
    error.with_note("`-o out.c` writes C, and needs no C compiler")
}
