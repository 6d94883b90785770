//! `zig cc`: clang and lld in one program, with the C libraries of many targets as sources.
//!
//! It takes clang's options, but has other defaults and rewrites some. The flags here undo that, so
//! that a program is the same whichever of the two has built it.

mod search;
mod triple;

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use sprite_host::Host;
use sprite_host::tool::Tool;
use sprite_source::Diagnostic;
use tempfile::TempDir;

use crate::Target;

/// What `--cc` takes for the zig that we find.
pub const NAME: &str = "zig";

pub const HOW_TO_INSTALL: &str = "pip install ziglang";

const SHARED_CACHE: &str = "ZIG_GLOBAL_CACHE_DIR";

const CLANGS_DEFAULTS: [&str; 5] = [
    // Else the program would run only on processors like this one.
    "-mcpu=baseline",
    "-fno-sanitize=undefined",
    "-fno-stack-protector",
    "-UNDEBUG",
    "-Wno-date-time",
];

/// Zig refuses `-fno-pic` with a shared C library, so these go past it, to clang's inner command.
const FIXED_ADDRESSES: [&str; 4] = ["-mrelocation-model", "static", "-pic-level", "0"];

/// The command `zig cc`.
pub fn find() -> Option<Tool> {
    search::find().map(with_subcommand)
}

/// Whether a command is zig, as `zig cc` and `python -m ziglang cc` are.
pub fn is_zig(tool: &Tool) -> bool {
    let program = tool.path.file_stem().and_then(|it| it.to_str());
    let mut words = (program.into_iter()).chain(tool.arguments.iter().map(String::as_str));
    words.any(|word| [NAME, search::SCRIPT, "ziglang"].contains(&word))
}

/// Adds the `cc` that a user may leave out.
pub fn with_subcommand(mut zig: Tool) -> Tool {
    if !zig.arguments.iter().any(|it| it == "cc") {
        zig.arguments.push("cc".into());
    }
    zig
}

/// The lld inside zig, set to make one object of several. Through `zig cc`, `-r` would only copy its input.
pub fn merging_linker(zig: &Tool) -> Command {
    let mut linker = zig.clone();
    linker.arguments = Vec::from_iter(linker.arguments.into_iter().take_while(|it| it != "cc"));
    linker
        .arguments
        .extend(["ld.lld", "-r", "--lto-O3", "--lto-CGO3"].map(String::from));
    linker.command()
}

/// Where zig keeps what it builds.
pub struct Caches {
    /// The C libraries. It is part of our cache, unless the user has chosen one for zig.
    libraries: PathBuf,
    /// A copy of each object, which zig would never remove. We keep the objects ourselves.
    objects: TempDir,
}

impl Caches {
    pub fn open(host: &Host) -> Result<Caches, Diagnostic> {
        let cache = host.cache()?;
        let chosen = env::var_os(SHARED_CACHE).filter(|it| !it.is_empty());
        Ok(Caches {
            libraries: chosen.map_or_else(|| cache.lasting_file("zig"), PathBuf::from),
            objects: cache.scratch()?,
        })
    }

    pub fn give_to(&self, command: &mut Command) {
        command.env(SHARED_CACHE, &self.libraries);
        command.env("ZIG_LOCAL_CACHE_DIR", self.objects.path());
    }
}

fn wants_debugging(cflags: &[OsString]) -> bool {
    cflags
        .iter()
        .any(|it| it.as_encoded_bytes().starts_with(b"-g"))
}

fn must_be_movable(cflags: &[OsString]) -> bool {
    let asks = |flag: &OsString| {
        ["-fpic", "-fpie", "-fsanitize=thread"]
            .iter()
            .any(|it| flag.eq_ignore_ascii_case(it))
    };
    cflags.iter().any(asks)
}

pub fn link_flags(target: &Target, cflags: &[OsString]) -> Vec<OsString> {
    // Zig does these wherever it can, and refuses to be asked: it has no static glibc.
    const UNASKED: [&str; 2] = ["-static", "-Wl,--stack-first"];
    let flags = target.hosted_link_flags(is_mingw(target));
    let is_wanted = |flag: &&&str| match **flag {
        "-no-pie" => !must_be_movable(cflags),
        _ => !UNASKED.contains(flag),
    };
    let flags = flags.iter().filter(is_wanted);
    Vec::from_iter(flags.map(OsString::from).chain(strip_flag(target, cflags)))
}

pub fn is_mingw(target: &Target) -> bool {
    target.is_windows() && !target.is("msvc")
}

/// The debugging information of zig's own C library would be most of the program.
pub fn strip_flag(target: &Target, cflags: &[OsString]) -> Option<OsString> {
    let strips = (target.0.is_some() || target.is_windows()) && !wants_debugging(cflags);
    strips.then(|| "-s".into())
}

/// What comes before `flags`, which are ours for one command, and the user's `cflags`.
pub fn flags(target: &Target, flags: &[&str], cflags: &[OsString]) -> Vec<String> {
    let triple = target.0.as_deref().map(triple::translate);
    let mut all = Vec::from_iter(triple.map(|it| format!("--target={it}")));
    all.extend(CLANGS_DEFAULTS.map(String::from));
    let given = flags.iter().copied();
    let given = Vec::from_iter(given.chain(cflags.iter().filter_map(|it| it.to_str())));
    // Zig writes debugging information unasked, and a later `-g` would not undo this.
    if !wants_debugging(cflags) {
        all.push("-g0".into());
    }
    let mut inner = Vec::new();
    let level = given.iter().rfind(|it| it.starts_with("-O"));
    // Zig makes -O2 of these.
    inner.extend(level.filter(|it| ["-O1", "-O3"].contains(it)));
    if level.is_some_and(|it| *it != "-O0") && !target.is_apple() {
        all.push("-fomit-frame-pointer".into());
    }
    if target.has_fixed_addresses() && !must_be_movable(cflags) {
        inner.extend(FIXED_ADDRESSES);
    }
    all.extend(
        inner
            .into_iter()
            .flat_map(|it| ["-Xclang", it])
            .map(String::from),
    );
    all
}
