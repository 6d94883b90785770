//! What all work on a project shares.

use std::ffi::OsString;
use std::path::PathBuf;

use sprite_check::warn::Wanted;
use sprite_host::Host;
use sprite_syntax::conditionals::Macros;

use crate::library::Library;

#[derive(Clone)]
pub struct Config {
    pub library: Library,
    /// Folders in which to look for imports, after those beside the main module.
    pub include: Vec<PathBuf>,
    /// For conditional compilation.
    pub macros: Macros,
    /// Whether a `package.json` at or above a module says where its imports are.
    pub uses_packages: bool,
    /// Which of the front end's warnings to report. Dependencies get none, unless all are wanted.
    pub warnings: Wanted,
    /// The command of an external front end that translates the user's modules, in place of our own.
    pub front_end: Option<OsString>,
}

pub struct Session {
    pub config: Config,
    pub host: Host,
}
