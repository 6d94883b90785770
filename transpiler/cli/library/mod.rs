//! A module as a library for other languages: `--export`, and `-o libNAME.so`.
//!
//! | file | job |
//! |---|---|
//! | `exports.rs` | which functions the library has, and at which types |
//! | `types.rs` | the types that cross to the host, and why another does not |
//! | `c_types.rs` | their C types, and the functions that make and read those |
//! | `interface.rs` | every C function of the library; the header |
//! | `glue.rs` | the C that joins those to `runtime-c/library/` |
//! | `description.rs` | the same facts as JSON, for Python's module |
//! | `c_text.rs` | names and comments that C takes |

mod c_text;
mod c_types;
mod description;
mod exports;
mod glue;
mod interface;
mod types;

use std::collections::BTreeSet;

pub use c_text::prefix;
use exports::{Export, Exports};
use sprite_backend::link::{self, CSource};
use sprite_formats::builtins::PRELUDE;
use sprite_formats::icurry::Name;
use sprite_project::curry::CurryModule;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_source::{Diagnostic, Source};
use sprite_toolchain::Level;

use crate::build::pipeline::Pipeline;
use crate::driver::Driver;
use crate::schemes;

/// The module that we write, with a function for each export.
const ENTRIES: &str = "Sprite.Exports";

pub struct Library<'a> {
    pub pipeline: Pipeline<'a>,
    pub header: String,
}

/// Every name that it gives C starts with `prefix` and `_`.
pub fn of_file<'a>(
    driver: &'a Driver,
    file: &ModuleFile,
    prefix: &str,
    level: Level,
) -> Result<Library<'a>, Diagnostic> {
    let Content::Curry(written) = &file.content else {
        let message = format!(
            "a library needs the Curry source of {}",
            file.path.display()
        );
        return Err(Diagnostic::error(message).with_note("its types and comments come from there"));
    };
    let mut loader = Loader::new(&driver.session, Some(file))?;
    let closed = loader.check(written)?;
    let exports = Exports::of(&closed.checked, written, &loader, &driver.options().export)?;
    // The entries may name what the module keeps to itself.
    loader.open_up(&closed.module)?;
    let entries = Source::new("<exports>", entries(&exports.functions));
    let root = loader.root(&Content::Curry(CurryModule::plain(ENTRIES, entries)))?;

    let interface = interface::Interface::new(&exports, prefix);
    let (text, constructors) = glue::write(&exports, &interface);
    let entry = |index| Name::new(ENTRIES, &format!("entry{index}"));
    let linked = link::Exports {
        functions: (0..exports.functions.len()).map(entry).collect(),
        constructors,
        c: CSource {
            file_name: format!("the interface of {prefix}"),
            text,
        },
    };
    Ok(Library {
        pipeline: Pipeline::new(driver, loader, root, "", level)?.for_library(linked),
        header: interface.header(&exports),
    })
}

/// Each entry has all its parameters and no dictionary: `entry0 x1 = ((M.twice) :: Int -> Int) x1`.
fn entries(functions: &[Export]) -> String {
    let (mut imports, mut rules) = (BTreeSet::new(), String::new());
    for (index, export) in functions.iter().enumerate() {
        let (name, mut called) = (&export.name, format!("({})", export.name));
        imports.insert(name.module().clone());
        if export.is_overloaded {
            let (annotation, modules) = schemes::annotation(&export.curry_type, ENTRIES);
            imports.extend(modules);
            called = format!("({called} :: {annotation})");
        }
        let variables =
            String::from_iter((1..=export.parameters.len()).map(|it| format!(" x{it}")));
        rules += &format!("entry{index}{variables} = {called}{variables}\n");
    }
    let imports = imports.iter().filter(|name| ***name != *PRELUDE);
    let imports = String::from_iter(imports.map(|it| format!("import qualified {it}\n")));
    format!("module {ENTRIES} where\n{imports}{rules}")
}
