//! What the driver supplies: the linker does no IO of its own.

use sprite_formats::read::Format;
use sprite_source::{Diagnostic, File, Source};

/// The file of one module.
#[derive(Clone, Debug)]
pub struct Input {
    pub source: Source,
    pub format: Format,
    /// The Curry file that the front end made `source` from. Messages then point into this one.
    pub curry: Option<Source>,
}

pub enum Lookup<T> {
    Found(T),
    /// The places that were tried, as a message shows them.
    Missing(Vec<String>),
}

/// The user's files.
pub trait Files {
    /// Finds an import. Never asked for a module that the library has, unless that
    /// [yields](super::yields_to_user).
    fn module(&mut self, name: &str) -> Result<Lookup<Input>, Diagnostic>;

    /// Finds a module's C file. Asked only when one of its external functions is reached.
    fn c_file(&mut self, module: &str) -> Result<Lookup<Source>, Diagnostic>;

    /// The folder that `installDir` names. Asked only when that is reached.
    fn install_dir(&mut self) -> Result<String, Diagnostic> {
        Ok(String::new())
    }

    /// The constructors that an interface beside a module's ICurry declares with `data`, and not with
    /// `newtype`. Asked only when the ICurry leaves that open.
    fn data_constructors(&mut self, _module: &str) -> Result<Vec<String>, Diagnostic> {
        Ok(Vec::new())
    }

    /// Tells that one of the user's modules imports this one of the library.
    fn library_serves(&mut self, _module: &str) {}

    /// What says more than that a module is unknown, such as a package that is not installed.
    fn cause_of_missing_modules(&mut self) -> Option<Diagnostic> {
        None
    }

    /// The modules on the search path, from which to suggest one near a misspelt import.
    fn module_names(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// Where an interface lies of a module that was not found.
    fn interface_place(&mut self, _module: &str) -> Option<String> {
        None
    }
}

/// The modules that are served whatever lies on the search path.
#[derive(Clone, Copy)]
pub struct Library {
    /// `Data.List.icy` and so on, each in [`Layout::Library`](crate::icurry::Layout).
    pub icurry: &'static [File],
    /// The C that every program is built with. It defines some of the library's foreign functions.
    pub runtime: &'static [File],
    /// The C beside the library's modules, such as `Control/Search/Unsafe.c`, which defines the rest.
    pub c: &'static [File],
}

impl Library {
    /// For translating the library itself: every import then comes from [`Files`].
    pub const NONE: Library = Library {
        icurry: &[],
        runtime: &[],
        c: &[],
    };

    pub fn module_names(self) -> impl Iterator<Item = &'static str> {
        let files = self.icurry.iter();
        files.filter_map(|file| file.path.strip_suffix(".icy"))
    }
}
