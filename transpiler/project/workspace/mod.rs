//! The modules that an editor works on. It asks for any by its path, and gets it checked with its imports
//! as they are at that moment, on disk or in the editor.
//!
//! Each question starts a new [`Loader`], so a module's imports are found as a build of it would find
//! them. Only the checking is [remembered](Memory).

mod choices;
mod neighbours;

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_backend::link;
use sprite_check::interface::Interface;
use sprite_host::parallel::locked;
use sprite_host::{Host, Reporter, files};
use sprite_source::{Diagnostic, Source};
use sprite_syntax::blanks;

use crate::curry::CurryModule;
pub use crate::loader::Document;
use crate::loader::{Content, Loader, Memory, ModuleFile};
use crate::{Config, Library, Session, search};

#[derive(Clone)]
pub struct Workspace {
    session: Rc<Session>,
    reports: Arc<Reports>,
    memory: Memory,
    /// For an installed package's file, one of the user's that imports it. That one's project has its imports.
    importers: RefCell<FxHashMap<PathBuf, PathBuf>>,
    library_folder: OnceCell<Option<PathBuf>>,
}

/// What a loader says on its way, such as that `package.json` is faulty.
#[derive(Default)]
struct Reports {
    warnings: Mutex<Vec<Diagnostic>>,
    stages: Mutex<Vec<String>>,
}

impl Reporter for Reports {
    fn stage(&self, stage: &str) {
        locked(&self.stages).push(stage.into());
    }

    fn warning(&self, _subject: &str, warning: &Diagnostic) {
        locked(&self.warnings).push(warning.clone());
    }
}

/// A module with all that it imports.
pub struct View {
    pub root: Document,
    /// By name, but for the library's.
    pub imports: FxHashMap<String, Document>,
    /// The file that it was asked for by.
    path: PathBuf,
    /// About its surroundings. Their places are in other files, if they have any.
    warnings: Vec<Diagnostic>,
    library: Library,
}

impl View {
    /// The module that a name means to the root.
    pub fn document(&self, name: &str) -> Option<Document> {
        match self.imports.get(name) {
            _ if self.root.written.module.name == name => Some(self.root.clone()),
            Some(document) => Some(document.clone()),
            None => of_library(self.library, name),
        }
    }

    /// The root's errors and warnings.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let warnings = self.root.warnings.iter().chain(&self.warnings);
        let all = (self.root.problems.iter()).chain(warnings.filter(|_| self.root.is_own));
        all.cloned().collect()
    }
}

fn of_library(library: Library, name: &str) -> Option<Document> {
    let written = library.checked(name)?;
    Some(Document {
        path: None,
        is_own: false,
        interface: written.interface().clone(),
        written,
        problems: Vec::new(),
        warnings: Vec::new(),
    })
}

impl Workspace {
    /// It never runs an external front end.
    pub fn new(config: Config) -> Self {
        let reports = Arc::new(Reports::default());
        let session = Session {
            config: Config {
                front_end: None,
                ..config
            },
            host: Host::new(reports.clone()),
        };
        Self {
            session: session.into(),
            reports,
            memory: Memory::default(),
            importers: RefCell::default(),
            library_folder: OnceCell::new(),
        }
    }

    /// From now on this is the file's text, whatever is on disk. Its lines end in `\n`.
    pub fn set_text(&mut self, real: &Path, text: &str) {
        self.memory.texts.insert(real.into(), text.into());
    }

    pub fn close(&mut self, real: &Path) {
        self.memory.texts.remove(real);
        self.memory.forget(real);
        if self.memory.texts.is_empty() {
            self.memory = Memory::default();
        }
    }

    /// Sources are read for each question, but packages only after this.
    pub fn reread_packages(&mut self) {
        self.memory.forget_projects();
    }

    pub fn note_save(&mut self) {
        self.reread_packages();
        self.memory.forget_outputs();
    }

    /// While there is a flag and it is set, a check that has work left fails.
    pub fn set_interruption(&mut self, flag: Option<Arc<AtomicBool>>) {
        self.memory.interruption = flag;
    }

    pub fn source(&self, real: &Path) -> Result<Source, Diagnostic> {
        self.memory.source(real)
    }

    /// The work that has been done since the last call, such as "checking M".
    pub fn take_stages(&self) -> Vec<String> {
        std::mem::take(&mut locked(&self.reports.stages))
    }

    /// A file that has no code to read, such as one with an open `#if`, is an empty module beside its error.
    fn root(&self, path: &Path) -> Result<(ModuleFile, Option<Diagnostic>), Diagnostic> {
        let error = match self.memory.file(&self.session, path) {
            Ok(file) => return Ok((file, None)),
            Err(error) => error,
        };
        let source = self.source(&files::real_path(path))?;
        let code = Vec::from_iter(source.text.split('\n').map(blanks)).join("\n");
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let content = Content::Curry(CurryModule::with_code(&name, source, &code));
        Ok((
            ModuleFile {
                path: path.into(),
                content,
            },
            Some(error),
        ))
    }

    /// One that finds the imports of the file.
    fn loader(&self, path: &Path) -> Result<Loader<'_>, Diagnostic> {
        let importer = self
            .importers
            .borrow()
            .get(&files::real_path(path))
            .cloned();
        let root = importer.and_then(|it| self.root(&it).ok());
        let (root, _) = root.map_or_else(|| self.root(path), Ok)?;
        locked(&self.reports.warnings).clear();
        Loader::remembering(&self.session, &self.memory, &root)
    }

    /// It fails only if the file cannot be read, or is no Curry.
    pub fn check(&self, path: &Path) -> Result<View, Diagnostic> {
        let (file, unreadable) = self.root(path)?;
        let (real, library) = (files::real_path(path), self.session.config.library);
        let is_of_library = self.library_folder().is_some_and(|it| real.starts_with(it));
        let is_unchanged = |it: &Document| matches!(&file.content, Content::Curry(own) if own.source.text == it.written.module.source.text);
        let original = is_of_library
            .then(|| of_library(library, &file.name()))
            .flatten();
        let (root, imports) = match original.filter(is_unchanged) {
            Some(root) => (Some(root), FxHashMap::default()),
            None => {
                let mut imports = self.loader(path)?.documents(&file)?;
                (imports.remove(&file.name()), imports)
            }
        };
        let mut root = root
            .ok_or_else(|| Diagnostic::error(format!("{} is no Curry source", path.display())))?;
        root.is_own &= !is_of_library;
        // A dependency that is only linked into the project is a project of its own.
        let files = imports.values().filter_map(|it| it.path.clone());
        let installed = files.filter(|it| root.is_own && search::is_installed(it));
        (self.importers.borrow_mut()).extend(installed.map(|it| (it, path.into())));
        root.problems.extend(unreadable);
        root.problems.extend(circle(&root, &imports));
        Ok(View {
            root,
            imports,
            path: path.into(),
            warnings: std::mem::take(&mut locked(&self.reports.warnings)),
            library,
        })
    }

    /// Of a module that the root could import.
    pub fn interface(&self, view: &View, name: &str) -> Option<Arc<Interface>> {
        self.loader(&view.path).ok()?.interface(name).ok()
    }

    /// The library lies in the binary, so an editor gets a copy in the cache to open.
    fn write_library(&self) -> Option<PathBuf> {
        let sources = self.session.config.library.source;
        let key = Vec::from_iter(sources.iter().map(|it| (it.path, it.text)));
        let fill = |folder: &Path| {
            sources
                .iter()
                .try_for_each(|it| files::write(&folder.join(it.path), it.text))
        };
        let entry = self.session.host.cache().ok()?.entry("sources", key, fill);
        Some(files::real_path(&entry.ok()?))
    }

    fn library_folder(&self) -> Option<&PathBuf> {
        self.library_folder
            .get_or_init(|| self.write_library())
            .as_ref()
    }

    /// The file that an editor can open for a module. The cache may have been cleaned meanwhile.
    pub fn file_of(&self, document: &Document) -> Option<PathBuf> {
        let module = &document.written.module;
        match module.in_library {
            true => Some(self.write_library()?.join(module.file_name())),
            false => document.path.clone(),
        }
    }
}

/// A loader reports a circle of imports at the import that closes it, and never at the root's own.
fn circle(root: &Document, imports: &FxHashMap<String, Document>) -> Option<Diagnostic> {
    let module = &root.written.module;
    let first_steps = module.imports().into_iter();
    let mut later = Vec::from_iter(first_steps.map(|(name, span)| (vec![name], span)));
    let mut seen = FxHashSet::default();
    while let Some((way, span)) = later.pop() {
        let name = way.last()?;
        let Some(import) = imports.get(name).filter(|_| seen.insert(name.clone())) else {
            continue;
        };
        for (next, _) in import.written.module.imports() {
            if next == module.name {
                let error = link::import_cycle(&[&[next], &way[..]].concat());
                return Some(error.at(&module.source, span));
            }
            later.push(([&way[..], &[next]].concat(), span));
        }
    }
    None
}
