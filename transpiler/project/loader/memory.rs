//! What an editor's loaders share: the texts that are open, and the modules that have been checked.
//!
//! It keeps one version of each file, so it grows with the project and not with the edits.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;
use sprite_check::interface::Interface;
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};

use super::ModuleFile;
use crate::curry::{CheckedModule, CurryModule};
use crate::packages::Project;
use crate::session::Session;

/// Files go by their [real paths](files::real_path), and modules by the paths of their sources.
#[derive(Clone, Default)]
pub struct Memory {
    /// These take the place of what is on disk.
    pub texts: FxHashMap<PathBuf, Arc<str>>,
    /// Once this is set, no further module is checked. Those that have been are kept.
    pub interruption: Option<Arc<AtomicBool>>,
    /// By a folder in them.
    projects: RefCell<FxHashMap<PathBuf, Around>>,
    files: RefCell<FxHashMap<PathBuf, File>>,
    /// A module that is preprocessed is there twice: as it is written, and as the output.
    checked: RefCell<FxHashMap<(String, Stage), Check>>,
    interfaces: RefCell<FxHashMap<String, Arc<Interface>>>,
    /// By the text that went in. A save empties it.
    outputs: RefCell<FxHashMap<String, (Arc<str>, Output)>>,
}

/// The project that a folder is in, if any.
type Around = Result<Option<Project>, Diagnostic>;
/// Of a preprocessor.
type Output = Result<CurryModule, Diagnostic>;

#[derive(Clone)]
struct File {
    text: Arc<str>,
    module: Result<ModuleFile, Diagnostic>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Written,
    Preprocessed,
}

#[derive(Clone)]
pub struct Check {
    pub module: Arc<CheckedModule>,
    pub warnings: Vec<Diagnostic>,
    /// The imports that could not be had.
    pub missing: Vec<(Span, Diagnostic)>,
}

impl Memory {
    /// The text of a file as the editor has it, or else as the disk does.
    pub fn source(&self, real: &Path) -> Result<Source, Diagnostic> {
        match self.texts.get(real) {
            Some(text) => Ok(Source::new(real.display().to_string(), text.to_string())),
            None => files::read(real),
        }
    }

    /// It is read each time, since a file's date may miss a change, and parsed only if it has changed.
    pub fn file(&self, session: &Session, path: &Path) -> Result<ModuleFile, Diagnostic> {
        let real = files::real_path(path);
        let (source, mut files) = (self.source(&real)?, self.files.borrow_mut());
        if files.get(&real).is_none_or(|it| *it.text != source.text) {
            let text = source.text.as_ref().into();
            let module = ModuleFile::of_source(session, path, source);
            files.insert(real.clone(), File { text, module });
        }
        let module = files[&real].module.clone()?;
        Ok(ModuleFile {
            path: path.into(),
            ..module
        })
    }

    /// Resolving a project's dependencies takes longer than checking a module.
    pub(super) fn project(&self, session: &Session, folder: &Path) -> Around {
        let mut projects = self.projects.borrow_mut();
        let known = projects.entry(folder.into());
        known
            .or_insert_with(|| Project::serving(folder, &session.config))
            .clone()
    }

    pub fn forget_projects(&mut self) {
        self.projects.get_mut().clear();
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interruption
            .as_ref()
            .is_some_and(|it| it.load(Ordering::Relaxed))
    }

    /// What was checked from the same text and the very same imports.
    pub(super) fn checked(
        &self,
        (module, stage): (&CurryModule, Stage),
        imports: &[Arc<Interface>],
        missing: &[(Span, Diagnostic)],
    ) -> Option<Check> {
        let checked = self.checked.borrow();
        let known = checked.get(&(module.source.path.clone(), stage))?;
        let (old, old_imports) = (&known.module.module, &known.module.interface().imports);
        let is_current = (&old.name, &old.source.text) == (&module.name, &module.source.text)
            && old_imports
                .iter()
                .map(Arc::as_ptr)
                .eq(imports.iter().map(Arc::as_ptr))
            && known.missing == missing;
        is_current.then(|| known.clone())
    }

    pub(super) fn keep(&self, stage: Stage, check: Check) {
        let key = (check.module.module.source.path.clone(), stage);
        self.checked.borrow_mut().insert(key, check);
    }

    /// The interface that importers have been checked with, if it is like the new one. They then need no
    /// further check.
    pub(super) fn settled(&self, path: &str, new: Arc<Interface>) -> Arc<Interface> {
        let mut interfaces = self.interfaces.borrow_mut();
        let known = interfaces.entry(path.into()).or_insert(new.clone());
        let is_faulty_importer = |Check { module, .. }: &Check| {
            module.error.is_some()
                && module
                    .interface()
                    .imports
                    .iter()
                    .any(|it| Arc::ptr_eq(it, known))
        };
        let needs_names = || self.checked.borrow().values().any(is_faulty_importer);
        if !Arc::ptr_eq(known, &new)
            && (!known.is_like(&new) || !known.has_names_of(&new) && needs_names())
        {
            *known = new;
        }
        known.clone()
    }

    pub(super) fn output(
        &self,
        module: &CurryModule,
        preprocess: impl FnOnce() -> Output,
    ) -> Output {
        let (path, mut outputs) = (&module.source.path, self.outputs.borrow_mut());
        if outputs.get(path).is_none_or(|it| it.0 != module.code) {
            outputs.insert(path.clone(), (module.code.clone(), preprocess()));
        }
        outputs[path].1.clone()
    }

    /// What a preprocessor makes of a module depends on its imports too.
    pub fn forget_outputs(&mut self) {
        self.outputs.get_mut().clear();
    }

    pub fn forget(&mut self, real: &Path) {
        let path = real.display().to_string();
        self.files.get_mut().remove(real);
        self.checked.get_mut().retain(|key, _| key.0 != path);
        self.interfaces.get_mut().remove(&path);
        self.outputs.get_mut().remove(&path);
    }
}
