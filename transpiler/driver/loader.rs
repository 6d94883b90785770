//! Finds and reads the modules that the linker asks for, translating those that are Curry.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::declarations::{self, Declaration, Kind};
use super::files;
use super::front_end::{self, CurryModule, FrontEnd, Interfaces, Translation};
use super::near_names;
use super::outline::Outline;
use super::search::{self, Language, SearchPath};
use super::session::Session;
use crate::diagnostic::Diagnostic;
use crate::link::{self, Format, Input, Lookup};
use crate::source::{Source, Span};
use crate::{embedded, read};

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
    pub fn read(path: &Path) -> Result<ModuleFile, Diagnostic> {
        let language = Language::of(path)?;
        let source = files::read(path)?;
        let content = match language {
            Language::Curry => Content::Curry(with_code(CurryModule::of_file(path, source))?),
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

pub struct Loader<'a> {
    session: &'a Session,
    search: SearchPath,
    /// The user's modules that were found or given, by name.
    modules: FxHashMap<String, ModuleFile>,
    /// The imports that were translated, each with the interfaces that importing it takes.
    translated: FxHashMap<String, (Translation, Interfaces)>,
    /// The modules that wait for their imports to be translated, outermost first.
    waiting: Vec<String>,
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
            None => (vec![PathBuf::new()], Language::Curry),
        };
        let mut loader = Loader {
            session,
            search: SearchPath::new(beside, &session.options.include, language),
            modules: FxHashMap::default(),
            translated: FxHashMap::default(),
            waiting: Vec::new(),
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

    /// The library always serves the modules that it has.
    fn find(&mut self, name: &str) -> Result<Option<Content>, Diagnostic> {
        if let Some(module) = CurryModule::of_library(name) {
            return Ok(Some(Content::Curry(module)));
        }
        if !self.modules.contains_key(name) {
            let Some(path) = self.search.find(name) else {
                return Ok(None);
            };
            let file = ModuleFile::read(&path)?;
            if let Content::Curry(module) = &file.content {
                check_name(module, name)?;
            }
            self.modules.insert(name.into(), file);
            self.inputs.push(path);
        }
        Ok(Some(self.modules[name].content.clone()))
    }

    fn read_input(&mut self, path: &Path) -> Result<Source, Diagnostic> {
        if !self.inputs.iter().any(|input| input == path) {
            self.inputs.push(path.into());
        }
        files::read(path)
    }

    pub fn path_of(&mut self, name: &str) -> Result<PathBuf, Diagnostic> {
        self.search.find(name).ok_or_else(|| self.not_found(name))
    }

    /// The modules of the library and of the search path.
    pub fn module_names(&self) -> Vec<String> {
        CurryModule::library_names()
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
                (interface, imports.0)
            }
            None => return Ok(None),
        };
        interfaces.insert(name.into(), interface);
        Ok(Some(interfaces))
    }

    /// The interfaces that were found, and each import that was not, with its error.
    fn import_all(
        &mut self,
        importer: &str,
        source: &Source,
        mut imports: Vec<(String, Span)>,
    ) -> Result<(Interfaces, Vec<(String, Diagnostic)>), Diagnostic> {
        if importer != "Prelude" {
            imports.insert(0, ("Prelude".into(), Span::default()));
        }
        let mut interfaces = Interfaces::new();
        let mut missing = Vec::new();
        self.waiting.push(importer.into());
        let imported = imports.into_iter().try_for_each(|(name, span)| {
            if let Some(start) = self.waiting.iter().position(|waiting| *waiting == name) {
                return Err(link::import_cycle(&self.waiting[start..]).at(source, span));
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

    /// What the front end makes of a module, and the interfaces of all that it imports.
    pub fn translate(
        &mut self,
        module: &CurryModule,
    ) -> Result<(Translation, Interfaces), Diagnostic> {
        let front_end = FrontEnd::find()?;
        let imports = module.outline().imports;
        let (interfaces, missing) = self.import_all(&module.name, &module.source, imports)?;
        // An import may be under a preprocessor's condition, so the front end has the last word.
        let translation = front_end.translate(self.session, module, &interfaces);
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
        let library = Vec::from_iter(embedded::library_modules());
        link::unknown_module(name, &self.search.places(), &library, self)
    }
}

impl link::Files for Loader<'_> {
    fn module(&mut self, name: &str) -> Result<Lookup<Input>, Diagnostic> {
        Ok(match self.find(name)? {
            Some(Content::Curry(module)) => {
                Lookup::Found(curry_input(&module, &self.translate_import(&module)?.0)?)
            }
            Some(Content::Compiled(source, format)) => {
                Lookup::Found(compiled_input(&source, format))
            }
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
        let Some(path) = places.iter().find(|path| path.is_file()) else {
            return Ok(Lookup::Missing(
                places.iter().map(|it| it.display().to_string()).collect(),
            ));
        };
        self.inputs.push(path.clone());
        files::read_c(path).map(Lookup::Found)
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

fn with_code(module: CurryModule) -> Result<CurryModule, Diagnostic> {
    if module.literate && module.code().trim().is_empty() {
        let message = "the literate module holds no code: no line starts with `>`";
        return Err(Diagnostic::error(message).at(&module.source, Span::default()));
    }
    Ok(module)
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
