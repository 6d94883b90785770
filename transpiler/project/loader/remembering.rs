//! Checks for an editor: past faults, on texts that are not saved, and only what has changed.
//!
//! A module that asks for a preprocessor is checked as it is written too, since the places in the output
//! are not the user's.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sprite_check::interface::Interface;
use sprite_check::warn::Wanted;
use sprite_host::files;
use sprite_source::{Diagnostic, Span};

use super::exporters::Exporters;
use super::memory::{Check, Memory, Stage};
use super::{Content, Loader, ModuleFile};
use crate::curry::preprocessor::{self, Request};
use crate::curry::{CheckedModule, CurryModule, confined};
use crate::session::Session;

/// A module as an editor shows it.
#[derive(Clone)]
pub struct Document {
    /// Its real path. One of the library has none, nor has one that is generated.
    pub path: Option<PathBuf>,
    /// Whether it is the user's to change, and not the library's or a dependency's.
    pub is_own: bool,
    pub written: Arc<CheckedModule>,
    /// What importers are checked with. It may be an earlier one that is like the module's own.
    pub(crate) interface: Arc<Interface>,
    /// Its errors, and what kept a preprocessor from running. Each has a place in it, or none.
    pub problems: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn remembering(
        session: &'a Session,
        memory: &'a Memory,
        root: &ModuleFile,
    ) -> Result<Loader<'a>, Diagnostic> {
        let mut loader = Loader::with_memory(session, Some(root), Some(memory))?;
        loader.goes_on = true;
        loader.search.list_folders();
        Ok(loader)
    }

    /// Checks a module, and gives it with all that it imports but for the library, by name.
    pub fn documents(
        &mut self,
        file: &ModuleFile,
    ) -> Result<FxHashMap<String, Document>, Diagnostic> {
        self.modules.insert(file.name(), file.clone());
        if let Content::Curry(module) = &file.content {
            self.check_import(module)?;
        }
        Ok(std::mem::take(&mut self.documents))
    }

    /// The folders of the user's own modules: the package's, or else the top of the root's hierarchy.
    pub fn own_folders(&self) -> Vec<PathBuf> {
        let Some(project) = self.project.as_ref().filter(|it| !it.is_home) else {
            return self.search.folders()[..1].into();
        };
        let package = &project.package;
        [vec![package.folder.clone()], package.source_folders()].concat()
    }

    /// The folders in which imports are looked for.
    pub fn folders(&self) -> &[PathBuf] {
        self.search.folders()
    }

    /// The file of a module that the editor has, and the disk not yet.
    pub(super) fn unsaved_file(&self, name: &str) -> Option<PathBuf> {
        let (texts, stem) = (&self.memory?.texts, name.replace('.', "/"));
        let in_folder =
            |folder: &PathBuf| ["curry", "lcurry"].map(|it| folder.join(format!("{stem}.{it}")));
        let mut paths = self.search.folders().iter().flat_map(in_folder);
        paths.find(|it| texts.contains_key(&files::real_path(it)))
    }

    /// Gives what a build would have.
    pub(super) fn check_remembering(
        &mut self,
        memory: &Memory,
        module: &CurryModule,
    ) -> Result<Arc<CheckedModule>, Diagnostic> {
        let found = self.modules.get(&module.name).map(|it| it.path.clone());
        let is_own = found.as_ref().is_some_and(|it| !self.is_of_dependency(it));
        let wanted = if is_own {
            self.session.config.warnings
        } else {
            Wanted::None
        };
        let written = self.check_unless_known(memory, module, Stage::Written, wanted)?;
        let mut document = Document {
            path: found.map(|it| files::real_path(&it)),
            is_own,
            problems: written.module.errors(),
            warnings: written.warnings,
            interface: written.module.interface().clone(),
            written: written.module,
        };
        let built = match Request::of(&module.code) {
            Some(request) => self.check_output(memory, &request, &mut document)?,
            None => None,
        };
        let built = built.unwrap_or_else(|| document.written.clone());
        document.interface = memory.settled(&module.source.path, built.interface().clone());
        self.documents.insert(module.name.clone(), document);
        Ok(built)
    }

    /// Checks what the preprocessor makes of a module, if that can be run. The output decides whether the
    /// module has errors, but those of the written text are shown if there are any.
    fn check_output(
        &mut self,
        memory: &Memory,
        request: &Request,
        Document {
            path,
            written,
            problems,
            ..
        }: &mut Document,
    ) -> Result<Option<Arc<CheckedModule>>, Diagnostic> {
        let module = &written.module;
        let at_request = |it: Diagnostic| it.at(&module.source, request.place());
        problems.retain(|it| !confined::is_about_foreign_code(it, &module.code));
        let output = self.preprocessed(memory, module, request, path.as_deref());
        let output = output.unwrap_or_else(|error| {
            if error.is_warning || problems.is_empty() {
                problems.push(at_request(error));
            }
            None
        });
        let Some(output) = output else {
            return Ok(None);
        };
        let built = self.check_unless_known(memory, &output, Stage::Preprocessed, Wanted::None)?;
        let errors = built.module.errors();
        if errors.is_empty() || problems.is_empty() {
            *problems = errors
                .into_iter()
                .map(confined::in_output)
                .map(at_request)
                .collect();
        }
        Ok(Some(built.module))
    }

    /// A preprocessor takes seconds, so it runs only on a text that is saved.
    fn preprocessed(
        &self,
        memory: &Memory,
        module: &CurryModule,
        request: &Request,
        path: Option<&Path>,
    ) -> Result<Option<CurryModule>, Diagnostic> {
        confined::permit(request)?;
        if !path.is_some_and(|it| files::read(it).is_ok_and(|it| it.text == module.source.text)) {
            return Ok(None);
        }
        let imports = self.imported_by(module);
        let preprocess = || confined::run(&self.session.host, module, &imports);
        memory.output(module, preprocess).map(Some)
    }

    /// Directly or not, as they are written, and but for the library.
    fn imported_by<'m>(&'m self, module: &CurryModule) -> Vec<&'m CurryModule> {
        let (mut found, mut later) = (Vec::<&CurryModule>::new(), module.imports());
        while let Some((name, _)) = later.pop() {
            if let Some(document) = self.documents.get(&name)
                && found.iter().all(|it| it.name != name)
            {
                found.push(&document.written.module);
                later.extend(document.written.module.imports());
            }
        }
        found
    }

    fn check_unless_known(
        &mut self,
        memory: &Memory,
        module: &CurryModule,
        stage: Stage,
        wanted: Wanted,
    ) -> Result<Check, Diagnostic> {
        let (imports, missing) = self.each_import(
            &module.name,
            &module.source,
            module.imports(),
            Self::try_interface,
        )?;
        let missing = missing
            .into_iter()
            .map(|(_, span, error)| (span, at_import(error, module, span)));
        let missing = Vec::from_iter(missing);
        if let Some(known) = memory.checked((module, stage), &imports, &missing) {
            return Ok(known);
        }
        if memory.is_interrupted() {
            return Err(Diagnostic::error("interrupted"));
        }
        self.session
            .host
            .reporter
            .stage(&format!("checking {}", module.name));
        let exporters = Exporters::new(self, &module.name);
        let exporters = |name: &str, is_type| exporters.of(name, is_type);
        let checked =
            CheckedModule::new(module, imports, missing.clone(), &self.options, &exporters);
        let mut warnings = checked.warnings(wanted, &exporters);
        if Request::of(&module.code).is_none() {
            warnings.extend(preprocessor::unprocessed_default_rule(&checked));
        }
        let check = Check {
            module: checked.into(),
            warnings,
            missing,
        };
        memory.keep(stage, check.clone());
        Ok(check)
    }
}

/// An error in the file of an import shows at the import, and points to its own place.
fn at_import(mut error: Diagnostic, importer: &CurryModule, span: Span) -> Diagnostic {
    match error.location.take_if(|it| it.path != importer.source.path) {
        Some(elsewhere) => {
            error.related.insert(0, *elsewhere);
            error.at(&importer.source, span)
        }
        None => error,
    }
}
