//! What the linker asks of the user's files.

use sprite_backend::link::{Input, Lookup};
use sprite_backend::{emit, link};
use sprite_export::Forms;
use sprite_formats::flatcurry::Type;
use sprite_formats::read;
use sprite_host::files;
use sprite_source::{Diagnostic, Source};
use sprite_syntax::interface::Entry;
use sprite_syntax::tree::DataKind;

use super::{Content, Loader, ModuleFile, parse_interface};
use crate::packages::{Settings, index};
use crate::{installation, search};

impl link::Files for Loader<'_> {
    fn module(&mut self, name: &str) -> Result<Lookup<Input>, Diagnostic> {
        Ok(match self.find(name)? {
            Some(Content::Curry(module)) if module.in_library && link::yields_to_user(name) => {
                Lookup::Missing(Vec::new())
            }
            Some(_) => Lookup::Found(self.input(name)?),
            None => Lookup::Missing(self.search.places()),
        })
    }

    fn c_file(&mut self, module: &str) -> Result<Lookup<Source>, Diagnostic> {
        let Some(ModuleFile { path, .. }) = self.modules.get(module) else {
            return Ok(Lookup::Missing(Vec::new()));
        };
        let last_name = module.rsplit('.').next().unwrap_or(module);
        let mut places = vec![
            path.with_file_name(format!("{last_name}.c")),
            path.with_extension("c"),
        ];
        places.extend(search::among_sources(path, module).map(|path| path.with_extension("c")));
        places.dedup();
        // One that we wrote from the module, or an unrelated one, may have its name too.
        let mut found = Vec::new();
        let beside = places.iter().filter(|path| path.is_file()).cloned();
        for path in beside.chain(self.search.files(module, &["c"])) {
            let source = files::read_c(&path)?;
            let is_fit = !emit::is_generated(&source.text) && link::defines_externals(&source.text);
            found.push((path, source));
            if is_fit {
                found.reverse();
                break;
            }
        }
        let Some((path, source)) = found.into_iter().next() else {
            let mut places = Vec::from_iter(places.iter().map(|it| it.display().to_string()));
            places.push(format!("{}.c on the search path", module.replace('.', "/")));
            return Ok(Lookup::Missing(places));
        };
        self.inputs.push(path);
        Ok(Lookup::Found(source))
    }

    fn install_dir(&mut self) -> Result<String, Diagnostic> {
        let forms = self.forms()?;
        Ok(installation::prepare(self.session, forms)?
            .display()
            .to_string())
    }

    fn warn(&mut self, module: &str, warning: Diagnostic) {
        self.session.host.reporter.warning(module, &warning);
    }

    fn replaces_library(&self, module: &str) -> bool {
        self.is_substituted(module)
    }

    fn library_serves(&mut self, module: &str) {
        self.warn_if_hidden(module);
    }

    fn cause_of_missing_modules(&mut self) -> Option<Diagnostic> {
        self.project.as_ref()?.require_dependencies().err()
    }

    fn data_constructors(&mut self, module: &str) -> Result<Vec<String>, Diagnostic> {
        let Some(ModuleFile { path, .. }) = self.modules.get(module) else {
            return Ok(Vec::new());
        };
        let [interface, flat @ ..] = ["icurry", "fint", "fcy"].map(|it| path.with_extension(it));
        if interface.is_file() {
            data_constructors_of_interface(&self.read_input(&interface)?)
        } else if let Some(flat) = flat.iter().find(|path| path.is_file()) {
            data_constructors_of_flatcurry(&self.read_input(flat)?)
        } else {
            Ok(Vec::new())
        }
    }

    fn module_names(&mut self) -> Vec<String> {
        self.search.module_names()
    }

    fn packages_with(&mut self, module: &str) -> Vec<String> {
        let settings = Settings::read().filter(|_| self.session.config.uses_packages);
        settings.map_or(Vec::new(), |it| index::packages_with(&it, module))
    }

    fn interface_place(&mut self, module: &str) -> Option<String> {
        Some(self.search.find_interface(module)?.display().to_string())
    }
}

impl Loader<'_> {
    /// The forms of the front end's files that the program can read. Its own data types for them tell.
    fn forms(&mut self) -> Result<Forms, Diagnostic> {
        let is_list_of_pairs = |whole: &Type| match whole {
            Type::Constructor(_, elements) => {
                matches!(&elements[..], [Type::Constructor(_, parts)] if parts.len() == 2)
            }
            _ => false,
        };
        Ok(Forms {
            // `Free [Int] Expr` has become `Free [(Int, TypeExpr)] Expr`.
            has_untyped_variables: self.is_older("FlatCurry.Types", "Free", |fields| {
                fields.first().is_some_and(is_list_of_pairs)
            })?,
            // `CClass` has gained a sixth field, for functional dependencies.
            has_unary_classes: self
                .is_older("AbstractCurry.Types", "CClass", |fields| fields.len() == 6)?,
        })
    }

    /// Whether the program has the module, but not with the newer fields for that constructor. ICurry has
    /// no types, and counts as older.
    fn is_older(
        &mut self,
        module: &str,
        constructor: &str,
        are_newer: impl Fn(&[Type]) -> bool,
    ) -> Result<bool, Diagnostic> {
        if !self.modules.contains_key(module) {
            return Ok(false);
        }
        let flat = self.input(module)?.flatcurry()?;
        let types = flat.iter().flat_map(|it| &it.types);
        let mut constructors = types.flat_map(|it| it.data.constructors.iter().zip(&it.fields));
        Ok(!constructors.any(|(it, fields)| *it.name.name == *constructor && are_newer(fields)))
    }
}

fn data_constructors_of_interface(source: &Source) -> Result<Vec<String>, Diagnostic> {
    let constructors = parse_interface(source)?
        .entries
        .into_iter()
        .flat_map(|(_, entry)| match entry {
            // A qualified type is another module's, which this one exports again.
            Entry::Data {
                kind: DataKind::Data,
                head,
                constructors,
                ..
            } if head.name.qualifier.is_none() => constructors,
            _ => Vec::new(),
        });
    Ok(constructors.map(|it| it.name.text.to_string()).collect())
}

fn data_constructors_of_flatcurry(source: &Source) -> Result<Vec<String>, Diagnostic> {
    let types = read::flatcurry(source)?.types.into_iter();
    let constructors = types
        .filter(|it| !it.newtype)
        .flat_map(|it| it.data.constructors);
    Ok(constructors.map(|it| it.name.name.to_string()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_interfaces_own_data_types_count() {
        let interface = "interface T where {
            data A = A Int; newtype B = B Int; data (C :: (* -> *) -> *) a = C (a Int);
            data U.D = D Int; data (U.E :: (* -> *) -> *) a = E (a Int); hiding data F }";
        let source = Source::new("T.icurry", interface);
        assert_eq!(data_constructors_of_interface(&source).unwrap(), ["A", "C"]);
    }
}
