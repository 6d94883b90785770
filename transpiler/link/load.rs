//! Reads a module and everything that it imports.

use std::sync::Arc;

use super::unit::Unit;
use super::{Files, Input, Library, Lookup, Modules, names, newtypes};
use crate::diagnostic::Diagnostic;
use crate::flatcurry::Lifting;

impl Modules {
    /// Reads a module and, through `files`, everything that it imports.
    pub fn load(
        root: Input,
        library: Library,
        files: &mut dyn Files,
    ) -> Result<Modules, Diagnostic> {
        let mut modules = Modules::new(library);
        modules.load_unit(Unit::read(root)?, &mut Vec::new(), files)?;
        newtypes::recover(&mut modules.units);
        for index in 0..modules.units.len() {
            if let Some(functions) = modules.translate(&modules.units[index], Lifting::OperandsOnly)
            {
                modules.units[index].define_functions(functions?)?;
            }
        }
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
                return Err(located(cycle(&importers[first..])));
            }
            if self.has(&name) {
                continue;
            }
            // The name becomes a path, which must stay inside the folder that is searched.
            if name.split('.').any(str::is_empty) || name.contains(['/', '\\', '\0']) {
                let message = format!("`{name}` is not the name of a module");
                return Err(located(Diagnostic::error(message)));
            }
            let imported = match files.module(&name)? {
                Lookup::Found(input) => Unit::read(input)?,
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
        let places: String = places.iter().map(|place| format!("\n  {place}")).collect();
        let mut error = Diagnostic::error(format!("unknown module `{module}`"))
            .with_note(format!("looked in the standard library and in:{places}"));
        let on_path = files.module_names();
        let known = self
            .module_names()
            .chain(on_path.iter().map(String::as_str));
        error
            .notes
            .extend(names::module_hints(module, &Vec::from_iter(known)));
        error
    }
}

fn cycle(modules: &[Arc<str>]) -> Diagnostic {
    let chain = modules.join(" imports ");
    Diagnostic::error(format!("import cycle: {chain} imports {}", modules[0]))
}
