//! A module together with all that it imports.

use super::{Files, Input, Library, Program};
use crate::diagnostic::Diagnostic;
use crate::icurry::Layout;

pub struct Modules {}

fn unwritten<T>() -> Result<T, Diagnostic> {
    Err(Diagnostic::error("the linker is not written yet"))
}

impl Modules {
    /// Reads a module and, through `files`, everything that it imports.
    pub fn load(
        _root: Input,
        _library: Library,
        _files: &mut dyn Files,
    ) -> Result<Modules, Diagnostic> {
        unwritten()
    }

    /// Checks and gathers what the goal, a function of the root module, reaches.
    pub fn link(&self, _goal: &str, _files: &mut dyn Files) -> Result<Program, Diagnostic> {
        unwritten()
    }

    /// Checks all of the root module and writes it as ICurry.
    pub fn write(&self, _layout: Layout) -> Result<String, Diagnostic> {
        unwritten()
    }

    /// The root module as FlatCurry for people to read, if it came as FlatCurry.
    pub fn dump_flatcurry(&self) -> Option<String> {
        None
    }

    /// The root module as ICurry for people to read.
    pub fn dump_icurry(&self) -> String {
        String::new()
    }
}

impl std::fmt::Display for Program {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "{self:#?}")
    }
}
