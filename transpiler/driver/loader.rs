//! Finds and reads the modules that the linker asks for, translating those that are Curry.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::files;
use super::front_end::{CurryModule, FrontEnd, Interfaces, Translation};
use super::search::{self, Language, SearchPath};
use super::session::Session;
use crate::diagnostic::Diagnostic;
use crate::link::{self, Format, Input, Lookup};
use crate::source::{Source, Span};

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
            Language::Curry => Content::Curry(CurryModule::of_file(path, source)),
            Language::FlatCurry => Content::Compiled(source, Format::FlatCurry),
            Language::ICurry => Content::Compiled(source, Format::ICurry),
        };
        Ok(ModuleFile {
            path: path.into(),
            content,
        })
    }

    pub fn name(&self) -> &str {
        match &self.content {
            Content::Curry(module) => &module.name,
            // The first string of either format. The parser checks it later.
            Content::Compiled(source, _) => source.text.split('"').nth(1).unwrap_or_default(),
        }
    }
}

pub struct Loader<'a> {
    session: &'a Session,
    pub search: SearchPath,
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
                search::folders_beside(&root.path, root.name()),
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
            loader.modules.insert(root.name().into(), root.clone());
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

    pub fn translate(
        &mut self,
        module: &CurryModule,
    ) -> Result<(Translation, Interfaces), Diagnostic> {
        let front_end = FrontEnd::find()?;
        let mut imports = module.outline().imports;
        if module.name != "Prelude" {
            imports.insert(0, ("Prelude".into(), Span::default()));
        }
        let mut interfaces = Interfaces::new();
        let mut missing = None;
        self.waiting.push(module.name.clone());
        for (name, span) in imports {
            let at = |error: Diagnostic| error.at(&module.source, span);
            if let Some(start) = self.waiting.iter().position(|waiting| *waiting == name) {
                let cycle = self.waiting[start..].join(" -> ");
                return Err(at(Diagnostic::error(format!(
                    "an import cycle: {cycle} -> {name}"
                ))));
            }
            match self.find(&name)? {
                Some(Content::Curry(import)) => {
                    let (translation, indirect) = self.translate_import(&import)?;
                    interfaces.extend(indirect);
                    interfaces.insert(name, translation.interface);
                }
                Some(Content::Compiled(..)) => {
                    missing = missing.or(Some(at(self.not_source(&name))))
                }
                None => missing = missing.or_else(|| Some(at(self.not_found(&name)))),
            }
        }
        self.waiting.pop();
        // An import may be under a preprocessor's condition, so the front end has the last word.
        let translation = front_end.translate(self.session, module, &interfaces);
        Ok((
            translation.map_err(|error| missing.unwrap_or(error))?,
            interfaces,
        ))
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

    fn not_source(&self, name: &str) -> Diagnostic {
        let path = self.modules[name].path.display();
        Diagnostic::error(format!("cannot find the source of the module `{name}`")).with_note(
            format!("{path} has no types to check a Curry module against"),
        )
    }

    fn not_found(&self, name: &str) -> Diagnostic {
        Diagnostic::error(format!("cannot find the module `{name}`")).with_note(format!(
            "looked in the library and in {}",
            self.search.places().join(", ")
        ))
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
        files::read(path).map(Lookup::Found)
    }

    fn module_names(&mut self) -> Vec<String> {
        self.search.module_names()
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
