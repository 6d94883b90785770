//! Finds and reads the modules that the linker asks for, translating those that are Curry.

mod checking;
mod exporters;
mod externally;
mod keeping;
mod linking;
mod memory;
mod remembering;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use keeping::Kept;
pub use memory::Memory;
pub use remembering::Document;
use rustc_hash::{FxHashMap, FxHashSet};
use sprite_backend::link::{self, Format, Input};
use sprite_check::interface::Interface;
use sprite_check::options::Options;
use sprite_formats::builtins::PRELUDE;
use sprite_formats::read;
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};
use sprite_syntax::interface as written;

use crate::curry::{CheckedModule, CurryModule};
use crate::external::{FrontEnd, Interfaces, Translation};
use crate::packages::Project;
use crate::search::{self, Beside, Language, SearchPath};
use crate::session::Session;

/// A module's file, read.
#[derive(Clone)]
pub struct ModuleFile {
    pub path: PathBuf,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Curry(CurryModule),
    Compiled(Source, Format),
}

impl ModuleFile {
    pub fn read(session: &Session, path: &Path) -> Result<ModuleFile, Diagnostic> {
        Language::of(path)?;
        ModuleFile::of_source(session, path, files::read(path)?)
    }

    fn of_source(session: &Session, path: &Path, source: Source) -> Result<ModuleFile, Diagnostic> {
        let content = match Language::of(path)? {
            Language::Curry => {
                Content::Curry(CurryModule::of_file(path, source, &session.config.macros)?)
            }
            Language::FlatCurry => Content::Compiled(source, Format::FlatCurry),
            Language::ICurry => Content::Compiled(source, Format::ICurry),
        };
        Ok(ModuleFile {
            path: path.into(),
            content,
        })
    }

    pub fn name(&self) -> String {
        match &self.content {
            Content::Curry(module) => module.name.clone(),
            // The first string of either format. The parser checks it later.
            Content::Compiled(source, _) => {
                let first = read::strings(&source.text).next();
                first.as_deref().unwrap_or_default().into()
            }
        }
    }
}

/// An import that was not found: its name, its place, and the error.
type Missing = (String, Span, Diagnostic);

pub struct Loader<'a> {
    session: &'a Session,
    /// The external front end, once it is needed: compiled modules need none.
    external: Option<Arc<FrontEnd>>,
    /// What each of the user's modules starts from, before its own pragmas.
    pub options: Options,
    /// Whether a module with faults is given out, with its [error](CheckedModule::error), and serves those
    /// that import it. An import that cannot be read, or closes a circle, is then a fault of its importer.
    pub goes_on: bool,
    /// An editor's texts, and what earlier loaders have checked for it.
    memory: Option<&'a Memory>,
    /// The modules that were checked with a memory, by name.
    documents: FxHashMap<String, Document>,
    /// Those of the modules that it has gone on past.
    pub errors: Vec<Diagnostic>,
    search: SearchPath,
    project: Option<Project>,
    /// The user's modules that were found or given, by name.
    modules: FxHashMap<String, ModuleFile>,
    /// The imports that our own front end has checked, and the interfaces of compiled ones.
    checked: FxHashMap<String, Arc<CheckedModule>>,
    interfaces: FxHashMap<String, Arc<Interface>>,
    /// The imports that an external one has translated, each with the interfaces that importing it takes.
    translated: FxHashMap<String, (Translation, Interfaces)>,
    /// The modules that wait for their imports to be translated, outermost first.
    waiting: Vec<String>,
    /// The imports that `warn_if_hidden` has seen.
    served: FxHashSet<String>,
    /// The user's files that were read, in order.
    pub inputs: Vec<PathBuf>,
}

impl<'a> Loader<'a> {
    /// Looks for imports beside the root, or in the current folder if there is none.
    pub fn new(session: &'a Session, root: Option<&ModuleFile>) -> Result<Loader<'a>, Diagnostic> {
        Loader::with_memory(session, root, None)
    }

    fn with_memory(
        session: &'a Session,
        root: Option<&ModuleFile>,
        memory: Option<&'a Memory>,
    ) -> Result<Loader<'a>, Diagnostic> {
        let (beside, language) = match root {
            Some(root) => (
                search::folders_beside(&root.path, &root.name()),
                Language::of(&root.path)?,
            ),
            None => (Beside::default(), Language::Curry),
        };
        let folder = root.map_or(Path::new("."), |root| files::folder_of(&root.path));
        let project = match memory {
            Some(memory) => memory.project(session, folder),
            None => Project::serving(folder, &session.config),
        };
        // The module may need nothing of the project, and another language's may lie above it.
        let project = project.unwrap_or_else(|error| {
            let warning = Diagnostic {
                is_warning: true,
                ..error
            };
            session
                .host
                .reporter
                .warning("", &warning.with_note("going on without the package"));
            None
        });
        let of_project = project.as_ref().map_or(Vec::new(), Project::load_path);
        let mut loader = Loader {
            session,
            external: None,
            options: Options::default(),
            goes_on: false,
            memory,
            documents: FxHashMap::default(),
            errors: Vec::new(),
            checked: FxHashMap::default(),
            interfaces: FxHashMap::default(),
            search: SearchPath::new(beside, &session.config.include, of_project, language),
            project,
            modules: FxHashMap::default(),
            translated: FxHashMap::default(),
            waiting: Vec::new(),
            served: FxHashSet::default(),
            inputs: Vec::new(),
        };
        if let Some(root) = root {
            loader.inputs.push(root.path.clone());
            loader.modules.insert(root.name(), root.clone());
        }
        Ok(loader)
    }

    /// Adds a folder in which to look for imports, after all others.
    pub fn search_last(&mut self, folder: PathBuf) {
        let folders = self.search.folders().iter().cloned().chain([folder]);
        self.search = SearchPath::of_folders(folders, Language::Curry);
    }

    /// The root module, as the linker takes it.
    pub fn root(&mut self, content: &Content) -> Result<Input, Diagnostic> {
        match content {
            Content::Compiled(source, format) => Ok(Input::compiled(source.clone(), *format)),
            Content::Curry(module) if self.is_external()? => self.external_input(module, true),
            Content::Curry(module) => self.check(module)?.input(),
        }
    }

    /// Whether the user has named an external front end.
    fn is_external(&mut self) -> Result<bool, Diagnostic> {
        if self.external.is_none() {
            self.external = FrontEnd::find(self.session)?.map(Arc::new);
        }
        Ok(self.external.is_some())
    }

    /// The library serves the modules that it has, but for those that yield.
    fn find(&mut self, name: &str) -> Result<Option<Content>, Diagnostic> {
        let of_library = self.session.config.library.module(name);
        if of_library.is_some() && !link::yields_to_user(name) && !self.is_substituted(name) {
            return Ok(of_library.map(Content::Curry));
        }
        if !self.modules.contains_key(name) {
            let Some(path) = self.search.find(name).or_else(|| self.unsaved_file(name)) else {
                let generated = || self.project.as_ref()?.config_module(name);
                return Ok(of_library.or_else(generated).map(Content::Curry));
            };
            let file = match self.memory {
                Some(memory) => memory.file(self.session, &path)?,
                None => ModuleFile::read(self.session, &path)?,
            };
            if let Content::Curry(module) = &file.content {
                check_name(module, name)?;
            }
            if let Some(project) = self
                .project
                .as_ref()
                .filter(|it| it.is_of_dependency(&path))
            {
                project
                    .doubts()
                    .iter()
                    .for_each(|it| self.session.host.reporter.warning("", it));
            }
            self.modules.insert(name.into(), file);
            self.inputs.push(path);
        }
        Ok(Some(self.modules[name].content.clone()))
    }

    pub fn is_of_dependency(&self, file: &Path) -> bool {
        self.project
            .as_ref()
            .is_some_and(|it| it.is_of_dependency(file))
            || search::is_installed(file)
    }

    /// Warns of a file that the user may take for what an import means.
    fn warn_if_hidden(&mut self, name: &str) {
        if !self.served.insert(name.into()) {
            return;
        }
        let Some(ours) = self
            .session
            .config
            .library
            .module(name)
            .filter(|_| !link::yields_to_user(name))
        else {
            return;
        };
        let Some(path) = self
            .search
            .find(name)
            .filter(|it| !search::is_output_of_tools(it))
        else {
            return;
        };
        let top = search::folders_beside(&path, name).top;
        let is_of_whole_library = SearchPath::of_folders([top], Language::Curry).find(PRELUDE);
        let is_expected = is_of_whole_library
            .is_some_and(|it| name != PRELUDE && !search::is_output_of_tools(&it))
            || self.is_of_dependency(&path)
            || self
                .inputs
                .iter()
                .any(|input| files::same_file(input, &path))
            || files::read(&path).is_ok_and(|file| file.text == ours.source.text);
        if !is_expected {
            let message = format!("the standard library's `{name}` hides {}", path.display());
            let warning =
                Diagnostic::warning(message).with_note("to use that file, rename its module");
            self.session.host.reporter.warning(name, &warning);
        }
    }

    fn read_input(&mut self, path: &Path) -> Result<Source, Diagnostic> {
        if !self.inputs.iter().any(|input| input == path) {
            self.inputs.push(path.into());
        }
        files::read(path)
    }

    /// A module that is imported, as the linker takes it.
    pub fn input(&mut self, name: &str) -> Result<Input, Diagnostic> {
        match self.find(name)?.ok_or_else(|| self.not_found(name))? {
            Content::Curry(module) if self.is_external()? => self.external_input(&module, false),
            Content::Curry(module) => self.check_import(&module)?.input(),
            Content::Compiled(source, format) => Ok(Input::compiled(source, format)),
        }
    }

    /// The Curry source of a module that has been loaded, if it has one.
    pub fn source_of(&self, name: &str) -> Option<CurryModule> {
        match self.modules.get(name).map(|file| &file.content) {
            Some(Content::Curry(module)) => Some(module.clone()),
            Some(Content::Compiled(..)) => None,
            None => self.session.config.library.module(name),
        }
    }

    pub fn path_of(&mut self, name: &str) -> Result<PathBuf, Diagnostic> {
        self.search.find(name).ok_or_else(|| self.not_found(name))
    }

    /// The modules of the library and of the search path.
    pub fn module_names(&self) -> Vec<String> {
        let of_library = self
            .session
            .config
            .library
            .compiled
            .names
            .iter()
            .map(|&it| it.into());
        of_library.chain(self.search.module_names()).collect()
    }

    /// What `get` gives for each import, and those for which it gives nothing, each with its error.
    fn each_import<T>(
        &mut self,
        importer: &str,
        source: &Source,
        imports: Vec<(String, Span)>,
        get: fn(&mut Self, &str) -> Result<Option<T>, Diagnostic>,
    ) -> Result<(Vec<T>, Vec<Missing>), Diagnostic> {
        let (mut found, mut missing) = (Vec::new(), Vec::new());
        self.waiting.push(importer.into());
        let imported = imports.into_iter().try_for_each(|(name, span)| {
            let circle = self.waiting.iter().position(|waiting| *waiting == name);
            let got = match circle {
                Some(start) => Err(link::import_cycle(&self.waiting[start..]).at(source, span)),
                None => {
                    if !self.session.config.library.has(importer) {
                        self.warn_if_hidden(&name);
                    }
                    get(self, &name)
                }
            };
            match got {
                Ok(Some(one)) => found.push(one),
                Ok(None) => {
                    let (error, known) =
                        (self.not_found(&name).at(source, span), self.module_names());
                    let near = sprite_source::nearest(&name, known.iter().map(|it| &**it));
                    let fixed = |error: Diagnostic, near: &str| {
                        error.with_fix(format!("Write `{near}`"), vec![(span, near.into())])
                    };
                    missing.push((name.clone(), span, near.into_iter().fold(error, fixed)))
                }
                Err(error) if self.goes_on && error.location.is_some() => {
                    missing.push((name, span, error))
                }
                Err(error) if self.goes_on => missing.push((name, span, error.at(source, span))),
                Err(error) => return Err(error),
            }
            Ok(())
        });
        self.waiting.pop();
        imported.map(|()| (found, missing))
    }

    fn not_found(&mut self, name: &str) -> Diagnostic {
        if let Some(ModuleFile { path, .. }) = self.modules.get(name) {
            let why = "has no types, and no interface (.icurry) lies beside it";
            return Diagnostic::error(format!("cannot find the source of the module `{name}`"))
                .with_note(format!("{} {why}", path.display()));
        }
        let library = self.session.config.library.compiled.names;
        link::unknown_module(name, &self.search.places(), library, self)
    }
}

fn check_name(module: &CurryModule, expected: &str) -> Result<(), Diagnostic> {
    if module.name == expected {
        return Ok(());
    }
    let CurryModule { name, source, .. } = module;
    let message = format!(
        "{} is imported as `{expected}`, but holds the module `{name}`",
        source.path
    );
    let header = module
        .syntax()
        .tree
        .name
        .as_ref()
        .map_or(Span::default(), |it| it.span);
    let advice = format!("start it with `module {expected} where`");
    Err(Diagnostic::error(message)
        .at(source, header)
        .with_note(advice))
}

fn parse_interface(source: &Source) -> Result<written::Interface, Diagnostic> {
    let parsed = sprite_syntax::parse_interface(&source.text);
    let error = || {
        parsed.faults[0]
            .diagnostic(source)
            .with_note("this is read as the interface of a compiled module")
    };
    parsed.tree.ok_or_else(error)
}

fn imports_of_interface(interface: &written::Interface) -> Vec<(String, Span)> {
    let named = interface
        .imports
        .iter()
        .map(|it| (it.text.to_string(), it.span));
    [(PRELUDE.into(), Span::default())]
        .into_iter()
        .chain(named)
        .collect()
}
