//! Finds and reads the modules that the linker asks for, translating those that are Curry.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use sprite_backend::link::{Format, Input, Lookup};
use sprite_backend::{emit, link};
use sprite_formats::builtins::PRELUDE;
use sprite_formats::read;
use sprite_host::files;
use sprite_source::{Diagnostic, Source, Span};

use crate::curry::declarations::{Declaration, Kind};
use crate::curry::outline::Outline;
use crate::curry::{CurryModule, declarations, foreign_interface};
use crate::front_end::batch::Job;
use crate::front_end::{
    FrontEnd, Interface, Interfaces, Translation, batch, near_names, preprocessor, warnings,
};
use crate::packages::Project;
use crate::search::{self, Beside, Language, SearchPath};
use crate::session::Session;
use crate::{front_end, installation};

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
        let language = Language::of(path)?;
        let source = files::read(path)?;
        let content = match language {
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

#[derive(Default)]
struct Batch {
    jobs: Vec<Job>,
    /// Of each module that has been looked at.
    places: FxHashMap<String, Option<usize>>,
}

pub struct Loader<'a> {
    session: &'a Session,
    /// Found on first use: compiled modules need none.
    front_end: Option<Arc<FrontEnd>>,
    search: SearchPath,
    project: Option<Project>,
    /// The user's modules that were found or given, by name.
    modules: FxHashMap<String, ModuleFile>,
    /// The imports that were translated, each with the interfaces that importing it takes.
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
        let (beside, language) = match root {
            Some(root) => (
                search::folders_beside(&root.path, &root.name()),
                Language::of(&root.path)?,
            ),
            None => (Beside::default(), Language::Curry),
        };
        let folder = root.map_or(Path::new("."), |root| files::folder_of(&root.path));
        // The module may need nothing of the project, and another language's may lie above it.
        let project = Project::around(folder, &session.config).unwrap_or_else(|error| {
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
            front_end: None,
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

    /// The root module, as the linker takes it.
    pub fn root(&mut self, content: &Content) -> Result<Input, Diagnostic> {
        match content {
            Content::Compiled(source, format) => Ok(compiled_input(source, *format)),
            Content::Curry(module) => curry_input(module, &self.translate(module)?.0),
        }
    }

    /// The library serves the modules that it has, but for those that yield.
    fn find(&mut self, name: &str) -> Result<Option<Content>, Diagnostic> {
        let of_library = self.session.config.library.module(name);
        if of_library.is_some() && !link::yields_to_user(name) {
            return Ok(of_library.map(Content::Curry));
        }
        if !self.modules.contains_key(name) {
            let Some(path) = self.search.find(name) else {
                let generated = || self.project.as_ref()?.config_module(name);
                return Ok(of_library.or_else(generated).map(Content::Curry));
            };
            let file = ModuleFile::read(self.session, &path)?;
            if let Content::Curry(module) = &file.content {
                check_name(module, name)?;
            }
            self.modules.insert(name.into(), file);
            self.inputs.push(path);
        }
        Ok(Some(self.modules[name].content.clone()))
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
            || self
                .project
                .as_ref()
                .is_some_and(|it| it.is_of_dependency(&path))
            || path.iter().any(|folder| folder == ".cpm")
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
            Content::Curry(module) => curry_input(&module, &self.translate_import(&module)?.0),
            Content::Compiled(source, format) => Ok(compiled_input(&source, format)),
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
        self.session
            .config
            .library
            .module_names()
            .chain(self.search.module_names())
            .collect()
    }

    /// The interfaces that a Curry module needs to import this one.
    pub fn import(&mut self, name: &str) -> Result<Interfaces, Diagnostic> {
        self.try_import(name)?.ok_or_else(|| self.not_found(name))
    }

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
                let imports = self.import_all(name, &source, Outline::of(&source.text).imports)?;
                let interface = self.fitted_interface(&source)?.unwrap_or(interface);
                (Interface::at(interface)?.into(), imports.0)
            }
            None => return Ok(None),
        };
        interfaces.insert(name.into(), interface);
        Ok(Some(interfaces))
    }

    /// A copy of an interface that suits our library, if it needs one.
    fn fitted_interface(&mut self, source: &Source) -> Result<Option<PathBuf>, Diagnostic> {
        let fitted = foreign_interface::fit(&source.text, |name| match self.find(name)? {
            Some(Content::Curry(module)) if module.in_library => {
                let interface = self.translate_import(&module)?.0.interface;
                Ok(Some(files::read(&interface.path)?.text.into_owned()))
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
        mut imports: Vec<(String, Span)>,
    ) -> Result<(Interfaces, Vec<(String, Diagnostic)>), Diagnostic> {
        if importer != PRELUDE {
            imports.insert(0, (PRELUDE.into(), Span::default()));
        }
        let mut interfaces = Interfaces::new();
        let mut missing = Vec::new();
        self.waiting.push(importer.into());
        let imported = imports.into_iter().try_for_each(|(name, span)| {
            if let Some(start) = self.waiting.iter().position(|waiting| *waiting == name) {
                return Err(link::import_cycle(&self.waiting[start..]).at(source, span));
            }
            if self.session.config.library.module(importer).is_none() {
                self.warn_if_hidden(&name);
            }
            match self.try_import(&name)? {
                Some(found) => interfaces.extend(found),
                None => {
                    let error = self.not_found(&name).at(source, span);
                    missing.push((name, error));
                }
            }
            Ok(())
        });
        self.waiting.pop();
        imported.map(|()| (interfaces, missing))
    }

    fn front_end(&mut self) -> Result<Arc<FrontEnd>, Diagnostic> {
        let found = match self.front_end.take() {
            Some(found) => found,
            None => FrontEnd::find(self.session)?.into(),
        };
        Ok(self.front_end.insert(found).clone())
    }

    /// What the front end makes of a module, and the interfaces of all that it imports.
    pub fn translate(
        &mut self,
        module: &CurryModule,
    ) -> Result<(Translation, Interfaces), Diagnostic> {
        let (session, front_end) = (self.session, self.front_end()?);
        if !module.in_library {
            for warning in warnings::warnings(module, || front_end.version(session)) {
                session.host.reporter.warning(&module.name, &warning);
            }
        }
        let preprocessed = preprocessor::run(session, module, self.search.folders())?;
        let module = preprocessed.as_ref().unwrap_or(module);
        let imports = module.outline().imports;
        if self.waiting.is_empty() {
            let mut batch = Batch::default();
            imports
                .iter()
                .for_each(|(name, _)| _ = self.add_job(name, &mut batch));
            batch::translate(session, &front_end, &batch.jobs);
        }
        let (interfaces, missing) = self.import_all(&module.name, &module.source, imports)?;
        // Our outline of a module with a mistake may be wrong, so the front end has the last word.
        let translation = front_end.translate(self.session, module, &interfaces, "");
        if let Ok(translation) = &translation {
            session.host.reporter.tool_warnings(&translation.warnings);
        }
        let explain = |mut error: Diagnostic| {
            let mut missing = missing.into_iter();
            let cause = missing.find(|(name, _)| front_end::mentions(&error, name));
            if let Some((_, not_found)) = cause {
                return not_found;
            }
            let complaints = front_end::complaints(&error, &module.source.path);
            error
                .notes
                .extend(near_names::hints(&complaints, module, &interfaces));
            error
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
        let names = module.outline().imports.into_iter().map(|(name, _)| name);
        let (mut imports, mut known, mut is_whole) = (Vec::new(), Interfaces::new(), true);
        for import in (name != PRELUDE)
            .then(|| PRELUDE.into())
            .into_iter()
            .chain(names)
        {
            match self.add_job(&import, batch) {
                Some(place) => imports.push(place),
                None if self.translated.contains_key(&import) => {
                    known.extend(self.import(&import).ok()?)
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

    fn not_found(&mut self, name: &str) -> Diagnostic {
        if let Some(ModuleFile { path, .. }) = self.modules.get(name) {
            let why = "has no types, and no interface (.icurry) lies beside it";
            return Diagnostic::error(format!("cannot find the source of the module `{name}`"))
                .with_note(format!("{} {why}", path.display()));
        }
        let library = Vec::from_iter(self.session.config.library.compiled.module_names());
        link::unknown_module(name, &self.search.places(), &library, self)
    }
}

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
        Ok(installation::prepare(self.session)?.display().to_string())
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
            Ok(data_constructors_of_interface(
                &self.read_input(&interface)?,
            ))
        } else if let Some(flat) = flat.iter().find(|path| path.is_file()) {
            data_constructors_of_flatcurry(&self.read_input(flat)?)
        } else {
            Ok(Vec::new())
        }
    }

    fn module_names(&mut self) -> Vec<String> {
        self.search.module_names()
    }

    fn interface_place(&mut self, module: &str) -> Option<String> {
        Some(self.search.find_interface(module)?.display().to_string())
    }
}

fn data_constructors_of_interface(source: &Source) -> Vec<String> {
    let declarations = declarations::declarations(&source.text);
    // A qualified type is another module's, which this one exports again.
    let is_own_data = |it: &&Declaration| {
        let mut names = it
            .words
            .iter()
            .filter(|word| word.is_name())
            .map(|word| word.text);
        names.next() == Some("data") && names.next().is_some_and(|name| !name.contains('.'))
    };
    let names = declarations
        .iter()
        .filter(is_own_data)
        .flat_map(Declaration::names);
    let constructors = names.filter(|it| it.kind == Kind::Constructor);
    constructors.map(|it| it.name.into()).collect()
}

fn data_constructors_of_flatcurry(source: &Source) -> Result<Vec<String>, Diagnostic> {
    let types = read::flatcurry(source)?.types.into_iter();
    let constructors = types
        .filter(|it| !it.newtype)
        .flat_map(|it| it.data.constructors);
    Ok(constructors.map(|it| it.name.name.to_string()).collect())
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
        .outline()
        .name
        .map_or(Span::default(), |(_, span)| span);
    let advice = format!("start it with `module {expected} where`");
    Err(Diagnostic::error(message)
        .at(source, header)
        .with_note(advice))
}

fn compiled_input(source: &Source, format: Format) -> Input {
    Input {
        source: source.clone(),
        format,
        curry: None,
    }
}

pub fn curry_input(module: &CurryModule, translation: &Translation) -> Result<Input, Diagnostic> {
    Ok(Input {
        source: files::read(&translation.flatcurry)?,
        format: Format::FlatCurry,
        curry: Some(module.source.clone()),
    })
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
        assert_eq!(data_constructors_of_interface(&source), ["A", "C"]);
    }
}
