//! Has an external front end translate a module, after those that it imports.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use sprite_backend::link::{Form, Input};
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::interface as written;

use super::{Content, Loader, imports_of_interface, parse_interface};
use crate::curry::{CurryModule, preprocessor};
use crate::external::batch::{self, Job};
use crate::external::{self, Interface, Interfaces, Translation, fitting};

#[derive(Default)]
struct Batch {
    jobs: Vec<Job>,
    /// Of each module that has been looked at.
    places: FxHashMap<String, Option<usize>>,
}

impl Loader<'_> {
    pub(super) fn external_input(
        &mut self,
        module: &CurryModule,
        is_root: bool,
    ) -> Result<Input, Diagnostic> {
        let (translation, _) = if is_root {
            self.translate(module)?
        } else {
            self.translate_import(module)?
        };
        Ok(Input {
            source: files::read(&translation.flatcurry)?,
            form: Form::External(module.source.clone()),
        })
    }

    /// The interfaces that the front end needs for a module that imports this one.
    fn try_import(&mut self, name: &str) -> Result<Option<Interfaces>, Diagnostic> {
        let (interface, mut interfaces) = match self.find(name)? {
            Some(Content::Curry(module)) => {
                let (translation, interfaces) = self.translate_import(&module)?;
                (translation.interface, interfaces)
            }
            Some(Content::Compiled(..)) => {
                let interface = self.modules[name].path.with_extension("icurry");
                if !interface.is_file() {
                    return Ok(None);
                }
                let source = self.read_input(&interface)?;
                let written = parse_interface(&source)?;
                let imports = self.import_all(name, &source, imports_of_interface(&written))?;
                let interface = self
                    .fitted_interface(&source, &written)?
                    .unwrap_or(interface);
                (Interface::at(interface)?.into(), imports.0)
            }
            None => return Ok(None),
        };
        interfaces.insert(name.into(), interface);
        Ok(Some(interfaces))
    }

    /// A copy of an interface that suits our library, if it needs one.
    fn fitted_interface(
        &mut self,
        source: &Source,
        written: &written::Interface,
    ) -> Result<Option<PathBuf>, Diagnostic> {
        let fitted = fitting::fit(&source.text, written, |name| match self.find(name)? {
            Some(Content::Curry(module)) if module.in_library => {
                let interface = self.translate_import(&module)?.0.interface;
                parse_interface(&files::read(&interface.path)?).map(Some)
            }
            _ => Ok(None),
        })?;
        if fitted == source.text {
            return Ok(None);
        }
        let name = Path::new(&source.path).file_name().unwrap_or_default();
        let write = |folder: &Path| files::write(&folder.join(name), &fitted);
        let entry = self
            .session
            .host
            .cache()?
            .entry("interface", (name, &fitted), write)?;
        Ok(Some(entry.join(name)))
    }

    /// The interfaces that were found, and each import that was not, with its error.
    fn import_all(
        &mut self,
        importer: &str,
        source: &Source,
        imports: Vec<(String, Span)>,
    ) -> Result<(Interfaces, Vec<(String, Diagnostic)>), Diagnostic> {
        let (found, missing) = self.each_import(importer, source, imports, Self::try_import)?;
        let missing = missing.into_iter().map(|(name, _, error)| (name, error));
        Ok((found.into_iter().flatten().collect(), missing.collect()))
    }

    /// What the front end makes of a module, and the interfaces of all that it imports.
    fn translate(&mut self, module: &CurryModule) -> Result<(Translation, Interfaces), Diagnostic> {
        let (session, front_end) = (
            self.session,
            self.external.clone().expect("the user has named one"),
        );
        let preprocessed = preprocessor::run(&session.host, module, self.search.folders())?;
        let module = preprocessed.as_ref().unwrap_or(module);
        let imports = module.imports();
        if self.waiting.is_empty() {
            let mut batch = Batch::default();
            imports
                .iter()
                .for_each(|(name, _)| _ = self.add_job(name, &mut batch));
            batch::translate(session, &front_end, &batch.jobs);
        }
        let (interfaces, missing) = self.import_all(&module.name, &module.source, imports)?;
        // We may have misread a module with a mistake, so the front end has the last word.
        let translation = front_end.translate(self.session, module, &interfaces, "");
        if let Ok(translation) = &translation {
            session.host.reporter.tool_warnings(&translation.warnings);
        }
        let explain = |error: Diagnostic| {
            let cause = missing
                .into_iter()
                .find(|(name, _)| external::mentions(&error, name));
            cause.map_or(error, |it| it.1)
        };
        Ok((translation.map_err(explain)?, interfaces))
    }

    /// Adds the job for a module after those for its imports, and returns its place. A module gets none
    /// if it needs more than the front end, or has a fault that `translate` will report.
    fn add_job(&mut self, name: &str, batch: &mut Batch) -> Option<usize> {
        if let Some(&place) = batch.places.get(name) {
            return place;
        }
        batch.places.insert(name.into(), None);
        let Ok(Some(Content::Curry(module))) = self.find(name) else {
            return None;
        };
        if self.translated.contains_key(name) || preprocessor::Request::of(&module.code).is_some() {
            return None;
        }
        let (mut imports, mut known, mut is_whole) = (Vec::new(), Interfaces::new(), true);
        for (import, _) in module.imports() {
            match self.add_job(&import, batch) {
                Some(place) => imports.push(place),
                None if self.translated.contains_key(&import) => {
                    known.extend(self.try_import(&import).ok()??)
                }
                None => is_whole = false,
            }
        }
        let place = is_whole.then_some(batch.jobs.len())?;
        batch.jobs.push(Job {
            module,
            imports,
            known,
        });
        batch.places.insert(name.into(), Some(place));
        Some(place)
    }

    fn translate_import(
        &mut self,
        module: &CurryModule,
    ) -> Result<(Translation, Interfaces), Diagnostic> {
        if !self.translated.contains_key(&module.name) {
            let translated = self.translate(module)?;
            self.translated.insert(module.name.clone(), translated);
        }
        Ok(self.translated[&module.name].clone())
    }
}
