//! From a loaded module to each kind of output.

use std::fs;
use std::path::{Path, PathBuf};

use super::output::{self, Output, spare_inputs};
use super::{depfile, units};
use crate::compile;
use crate::diagnostic::Diagnostic;
use crate::driver::curry::{CurryModule, places};
use crate::driver::files::{self, Kind, Pending, cannot};
use crate::driver::load::loader::{Content, Loader, ModuleFile};
use crate::driver::options::Level;
use crate::driver::session::Session;
use crate::driver::tools::clang::{Clang, Target};
use crate::emit::{Files, Unit};
use crate::icurry::{Layout, Name};
use crate::link::{Input, Library, Modules, Program};

/// The name of the executable in a folder of the cache.
const PROGRAM: &str = "program";

/// The stages that `--dump` knows, in order.
pub fn stages() -> Vec<&'static str> {
    [&["flatcurry", "icurry", "link"], compile::STAGES, &["c"]].concat()
}

/// A module with its imports, and the goal to evaluate.
pub struct Pipeline<'a> {
    session: &'a Session,
    loader: Loader<'a>,
    modules: Modules,
    goal: String,
    level: Level,
    /// Whether the goal holds an expression that the user typed.
    is_expression: bool,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        session: &'a Session,
        mut loader: Loader<'a>,
        root: Input,
        goal: &str,
        level: Level,
    ) -> Result<Pipeline<'a>, Diagnostic> {
        session.stage("reading");
        let modules = Modules::load(root, Library::embedded(), &mut loader)?;
        Ok(Pipeline {
            session,
            loader,
            modules,
            goal: goal.into(),
            level,
            is_expression: false,
        })
    }

    pub fn for_expression(self) -> Self {
        Self {
            is_expression: true,
            ..self
        }
    }

    pub fn of_file(
        session: &'a Session,
        file: &ModuleFile,
        goal: &str,
        level: Level,
    ) -> Result<Pipeline<'a>, Diagnostic> {
        let mut loader = Loader::new(session, Some(file))?;
        let root = loader.root(&file.content)?;
        Pipeline::new(session, loader, root, goal, level)
    }

    pub fn has_goal(&self) -> bool {
        self.modules.has_goal(&self.goal)
    }

    fn link(&mut self) -> Result<Program, Diagnostic> {
        self.session.stage("linking");
        let is_embedded = self.session.options.embed;
        let mut program = self
            .modules
            .link_as(&self.goal, is_embedded, &mut self.loader)?;
        program.expression = self
            .is_expression
            .then(|| Name::new(&program.goal.module, &self.goal));
        if self.session.options.observation().is_some() {
            let names = program.functions.iter().map(|it| &it.name);
            program.places = places::of_functions(names, |it| self.loader.source_of(it));
        }
        Ok(program)
    }

    fn compile_options(&self) -> compile::Options {
        compile::Options {
            is_quick: self.level == Level::O0,
            observation: self.session.options.observation(),
        }
    }

    fn located(&self, error: compile::Error) -> Diagnostic {
        let diagnostic = Diagnostic::error(error.message);
        match &error.function {
            Some(function) => self.modules.at_function(diagnostic, function),
            None => diagnostic,
        }
    }

    fn c(&mut self) -> Result<String, Diagnostic> {
        let program = self.link()?;
        self.session.stage("translating to C");
        compile::to_c(&program, &self.compile_options()).map_err(|error| self.located(error))
    }

    fn units(&mut self) -> Result<Vec<Unit>, Diagnostic> {
        let program = self.link()?;
        self.session.stage("translating to C");
        // The table of symbols of several units is put together in RAM.
        let files = match Target::of(&self.session.options).is_bare_metal() {
            true => Files::One,
            false => Files::Several,
        };
        compile::to_units(&program, &self.compile_options(), files)
            .map_err(|error| self.located(error))
    }

    /// `stage` is one of [`stages`].
    pub fn dump(&mut self, stage: &str) -> Result<String, Diagnostic> {
        match stage {
            "flatcurry" => self.modules.dump_flatcurry().ok_or_else(|| {
                Diagnostic::error("there is no FlatCurry to dump: the input is already ICurry")
            }),
            "icurry" => Ok(self.modules.dump_icurry()),
            "link" => Ok(self.link()?.to_string()),
            "c" => self.c(),
            _ => compile::dump(&self.link()?, &self.compile_options(), stage)
                .map_err(|error| self.located(error)),
        }
    }

    /// The folders of the users' C files, which may include headers from there.
    fn include_folders(&self) -> Vec<&Path> {
        let inputs = self.loader.inputs.iter();
        let c_files = inputs.filter(|path| output::is_c(path));
        c_files.map(|path| files::folder_of(path)).collect()
    }

    fn program_name(&self) -> PathBuf {
        Target::of(&self.session.options).executable(Path::new(PROGRAM))
    }

    fn units_with_host(&mut self) -> Result<Vec<Unit>, Diagnostic> {
        let Some(path) = &self.session.options.host else {
            return self.units();
        };
        let host = Unit::of_host(&path.to_string_lossy(), &files::read_c(path)?.text);
        self.loader.inputs.push(path.clone());
        Ok(self.units()?.into_iter().chain([host]).collect())
    }

    fn executable(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let units = self.units_with_host()?;
        let clang = Clang::find(self.session, self.level)?;
        let scratch = self.session.cache()?.scratch()?;
        let program = scratch.path().join(self.program_name());
        clang.build(self.session, &units, &self.include_folders(), &program)?;
        fs::read(&program).map_err(cannot("read", &program))
    }

    /// Builds the program in the cache, where an earlier build of the same units serves.
    pub fn executable_in_cache(&mut self) -> Result<PathBuf, Diagnostic> {
        let units = self.units_with_host()?;
        let clang = Clang::find(self.session, self.level)?;
        let (include_folders, ldflags) = (self.include_folders(), self.session.options.ldflags());
        // We do not know the users' headers and libraries, so what may use them is built each time.
        let self_contained = include_folders.is_empty() && ldflags.is_empty();
        let now = (!self_contained).then(std::time::SystemTime::now);
        let key = (&clang, &units, crate::embedded::RUNTIME.hash, now);
        let name = self.program_name();
        let entry = self.session.cache()?.entry("program", key, |folder| {
            clang.build(self.session, &units, &include_folders, &folder.join(&name))
        })?;
        Ok(entry.join(name))
    }

    /// Writes an output and its depfile. After an error, both are as they were.
    pub fn write_as(
        &mut self,
        output: Output,
        path: &Path,
        depfile: Option<&Path>,
    ) -> Result<(), Diagnostic> {
        let (bytes, kind) = match output {
            Output::ICurry => (self.modules.write(Layout::Public)?.into(), Kind::Text),
            Output::C => (self.c()?.into(), Kind::Text),
            Output::Units => {
                let (units, folder) = (self.units()?, files::folder_of(path));
                (units::write(folder, &units, self.level)?.into(), Kind::Text)
            }
            Output::Executable => (self.executable()?, Kind::Executable),
        };
        let inputs = &self.loader.inputs;
        for written in [path].into_iter().chain(depfile) {
            spare_inputs(written, inputs)?;
        }
        let output = Pending::new(path, &bytes, kind)?;
        self.session.finish_stages();
        if let Some(depfile) = depfile {
            Pending::new(depfile, &depfile::rule(path, inputs)?, Kind::Text)?.commit()?;
        }
        output.commit()
    }
}

/// Translates the embedded sources of the library, without using its embedded ICurry.
pub fn write_library(session: &Session, folder: &Path) -> Result<(), Diagnostic> {
    let mut loader = Loader::new(session, None)?;
    let mut written = Vec::new();
    for name in CurryModule::library_names() {
        let module = CurryModule::of_library(&name).expect("the library has its own modules");
        let root = loader.root(&Content::Curry(module))?;
        let icurry = Modules::load(root, Library::NONE, &mut loader)?.write(Layout::Library)?;
        let path = folder.join(format!("{name}.icy"));
        files::write_if_changed(&path, &icurry)?;
        written.push(path);
    }
    // A module that left the library is still in the embedded ICurry.
    for name in crate::embedded::library_modules() {
        let path = folder.join(format!("{name}.icy"));
        if !written.contains(&path) && path.exists() {
            fs::remove_file(&path).map_err(cannot("remove", &path))?;
        }
    }
    Ok(())
}
