//! Reads a module and everything that it imports.

use std::borrow::Borrow;
use std::sync::Arc;

use sprite_formats::flatcurry::Lifting;
use sprite_source::Diagnostic;

use super::unit::Unit;
use super::{Files, Input, Library, Lookup, Modules, hints, names, newtypes};

impl Modules {
    /// Reads a module and, through `files`, everything that it imports.
    pub fn load(
        root: Input,
        library: Library,
        files: &mut dyn Files,
    ) -> Result<Modules, Diagnostic> {
        let mut modules = Modules::new(library);
        modules.load_unit(Unit::read(root)?, &mut Vec::new(), files)?;
        newtypes::recover(&mut modules.units, files)?;
        for index in 0..modules.units.len() {
            if let Some(functions) = modules.translate(&modules.units[index], Lifting::OperandsOnly)
            {
                modules.units[index].define_functions(functions?)?;
            }
        }
        modules.adapt_dictionaries(files)?;
        Ok(modules)
    }

    /// `importers` is the chain of imports that leads from the root to `unit`.
    fn load_unit(
        &mut self,
        unit: Unit,
        importers: &mut Vec<Arc<str>>,
        files: &mut dyn Files,
    ) -> Result<(), Diagnostic> {
        let (index, imports) = (self.units.len(), unit.imports.clone());
        importers.push(unit.name.clone());
        self.add(unit);
        for (name, span) in imports {
            let located = |error| self.units[index].locate(error, span, &name);
            if let Some(first) = importers.iter().position(|importer| *importer == name) {
                return Err(located(import_cycle(&importers[first..])));
            }
            let in_library = self.library_has(&name);
            if self.is_loaded(&name) {
                continue;
            }
            if in_library && !names::yields_to_user(&name) && !files.replaces_library(&name) {
                files.library_serves(&name);
                continue;
            }
            // The name becomes a path, which must stay inside the folder that is searched.
            if name.split('.').any(str::is_empty) || name.contains(['/', '\\', '\0']) {
                let message = format!("`{name}` is not the name of a module");
                return Err(located(Diagnostic::error(message)));
            }
            let imported = match files.module(&name)? {
                Lookup::Found(input) => Unit::read(input)?,
                Lookup::Missing(_) if in_library => continue,
                Lookup::Missing(places) => return Err(located(self.missing(&name, places, files))),
            };
            if imported.name != name {
                let (file, found) = (imported.place(), &imported.name);
                let message = format!("{file} holds the module `{found}`, not `{name}`");
                return Err(located(Diagnostic::error(message)));
            }
            self.load_unit(imported, importers, files)?;
        }
        importers.pop();
        Ok(())
    }

    fn missing(&self, module: &str, places: Vec<String>, files: &mut dyn Files) -> Diagnostic {
        let loaded = Vec::from_iter(self.module_names());
        unknown_module(module, &places, &loaded, files)
    }
}

/// `known` has the names of modules besides those of `files`.
pub fn unknown_module(
    module: &str,
    places: &[String],
    known: &[&str],
    files: &mut dyn Files,
) -> Diagnostic {
    if let Some(mut cause) = files.cause_of_missing_modules() {
        cause.message = format!("unknown module `{module}`: {}", cause.message);
        return cause;
    }
    let places: String = places.iter().map(|place| format!("\n  {place}")).collect();
    let mut error = Diagnostic::error(format!("unknown module `{module}`"))
        .with_note(format!("looked in the standard library and in:{places}"));
    if let Some(interface) = files.interface_place(module) {
        return error.with_note(format!("{interface} is its interface, and holds no code"));
    }
    let on_path = files.module_names();
    let known = known
        .iter()
        .copied()
        .chain(on_path.iter().map(String::as_str));
    error.notes.extend(hints::module_hints(
        module,
        &Vec::from_iter(known),
        &files.packages_with(module),
    ));
    error
}

/// Each of `modules` imports the next, and the last the first.
pub fn import_cycle(modules: &[impl Borrow<str>]) -> Diagnostic {
    let (chain, first) = (modules.join(" imports "), modules[0].borrow());
    Diagnostic::error(format!("import cycle: {chain} imports {first}"))
}
