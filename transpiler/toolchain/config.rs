//! How C is to be built.

use std::ffi::OsString;

use sprite_source::Folder;

use crate::target::Target;

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Level {
    O0,
    O1,
    O2,
    O3,
}

#[derive(Clone)]
pub struct Config {
    /// The C compiler's command. Without one it is `CC`, or else clang, or else zig.
    pub compiler: Option<String>,
    pub target: Target,
    pub level: Level,
    pub cflags: Vec<OsString>,
    pub ldflags: Vec<OsString>,
    /// Whether the program has no `main`, and exports the embedding interface to a WebAssembly host.
    pub is_reactor: bool,
    /// Whether it is a shared library, and no program.
    pub is_library: bool,
    pub reports_warnings: bool,
    pub runtime: &'static Folder,
}
