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

/// What is made of the units.
#[derive(Clone, Debug, Hash, PartialEq, Eq)]
pub enum Product {
    Program,
    /// A WebAssembly module that has no `main`, and exports the embedding interface.
    Reactor,
    /// It exports only names that start with the prefix and `_`.
    SharedLibrary {
        prefix: String,
    },
    /// Of the one unit, which is an [amalgamation](crate::amalgamation).
    Object,
}

#[derive(Clone)]
pub struct Config {
    /// The C compiler's command. Without one it is `CC`, or else clang, or else zig.
    pub compiler: Option<String>,
    pub target: Target,
    pub level: Level,
    pub cflags: Vec<OsString>,
    pub ldflags: Vec<OsString>,
    pub product: Product,
    pub reports_warnings: bool,
    pub runtime: &'static Folder,
}
