//! What the driver supplies: the linker does no IO of its own.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_formats::flatcurry;
use sprite_formats::read::{self, Format};
use sprite_source::{Diagnostic, File, Source};

/// The file of one module.
#[derive(Clone, Debug)]
pub struct Input {
    pub source: Source,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    Compiled(Format),
    /// The source is Curry, and the spans of its FlatCurry lie there.
    Curry(Arc<flatcurry::Module>, Arc<Orders>),
    /// The source is the FlatCurry that an external front end made of this Curry, to which messages point.
    External(Source),
}

/// The functions and dictionary constructors of a module, by name, whose dictionaries another front end
/// passes in another order.
pub type Orders = FxHashMap<Arc<str>, Order>;

#[derive(Clone, Debug, PartialEq)]
pub enum Order {
    Function {
        /// For each of its first parameters, the position of the argument that front end 2 gives for it.
        sorted: Vec<usize>,
        /// Whether front end 3 may have inferred its context in another order than ours.
        is_doubtful: bool,
    },
    /// The same positions for each field, which are none for most.
    Dictionary(Vec<Vec<usize>>),
}

impl Input {
    pub fn compiled(source: Source, format: Format) -> Input {
        Input {
            source,
            form: Form::Compiled(format),
        }
    }

    /// Gives nothing for ICurry.
    pub fn flatcurry(&self) -> Result<Option<Arc<flatcurry::Module>>, Diagnostic> {
        Ok(match &self.form {
            Form::Compiled(Format::ICurry) => None,
            Form::Curry(module, _) => Some(module.clone()),
            _ => Some(read::flatcurry(&self.source)?.into()),
        })
    }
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

    fn warn(&mut self, _module: &str, _warning: Diagnostic) {}

    /// Whether the user's module of this name takes the library's place, as a root does.
    fn replaces_library(&self, _module: &str) -> bool {
        false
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

    /// The packages that are known to have a module that was not found.
    fn packages_with(&mut self, _module: &str) -> Vec<String> {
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
    pub names: &'static [&'static str],
    /// Gives the module of one of those names. Asked only when something of that is needed.
    pub module: fn(&str) -> Input,
    /// The C that every program is built with. It defines some of the library's foreign functions.
    pub runtime: &'static [File],
    /// The C beside the library's modules, such as `Control/Search/Unsafe.c`, which defines the rest.
    pub c: &'static [File],
}
