//! From a loaded module to each kind of output.

use std::fs;
use std::path::{Path, PathBuf};

use sprite_backend::compile;
use sprite_backend::emit::Unit;
use sprite_backend::link::{CSource, Exports, Input, Modules, Program};
use sprite_backend::plan::Files;
use sprite_formats::icurry::Name;
use sprite_host::files::{Kind, Pending, cannot};
use sprite_host::{Reporter, files};
use sprite_project::loader::{Loader, ModuleFile};
use sprite_source::Diagnostic;
use sprite_toolchain::amalgamation::{self, Externals};
use sprite_toolchain::{Level, Product};
use tempfile::TempDir;

use super::output::{self, Output, spare_inputs};
use super::{depfile, units};
use crate::driver::Driver;
use crate::embedded;

/// The name of the executable in a folder of the cache.
const PROGRAM: &str = "program";

/// The stages that `--dump` knows, in order.
pub fn stages() -> Vec<&'static str> {
    [&["flatcurry", "icurry", "link"], compile::STAGES, &["c"]].concat()
}

/// A module with its imports, and the goal to evaluate.
pub struct Pipeline<'a> {
    driver: &'a Driver,
    loader: Loader<'a>,
    modules: Modules,
    goal: String,
    level: Level,
    /// Whether the goal holds an expression that the user typed.
    is_expression: bool,
    /// A library has these in place of a goal.
    exports: Option<Exports>,
}

impl<'a> Pipeline<'a> {
    pub fn new(
        driver: &'a Driver,
        mut loader: Loader<'a>,
        root: Input,
        goal: &str,
        level: Level,
    ) -> Result<Pipeline<'a>, Diagnostic> {
        driver.terminal.stage("reading");
        let modules = Modules::load(root, driver.session.config.library.compiled, &mut loader)?;
        Ok(Pipeline {
            driver,
            loader,
            modules,
            goal: goal.into(),
            level,
            is_expression: false,
            exports: None,
        })
    }

    pub fn for_expression(self) -> Self {
        Self {
            is_expression: true,
            ..self
        }
    }

    pub fn for_library(self, exports: Exports) -> Self {
        Self {
            exports: Some(exports),
            ..self
        }
    }

    pub fn of_file(
        driver: &'a Driver,
        file: &ModuleFile,
        goal: &str,
        level: Level,
    ) -> Result<Pipeline<'a>, Diagnostic> {
        let mut loader = Loader::new(&driver.session, Some(file))?;
        let root = loader.root(&file.content)?;
        Pipeline::new(driver, loader, root, goal, level)
    }

    pub fn has_goal(&self) -> bool {
        self.modules.has_goal(&self.goal)
    }

    fn link(&mut self) -> Result<Program, Diagnostic> {
        self.driver.terminal.stage("linking");
        if let Some(exports) = &self.exports {
            return self.modules.link_library(exports, &mut self.loader);
        }
        let is_embedded = self.driver.options().embed;
        let mut program = self
            .modules
            .link_as(&self.goal, is_embedded, &mut self.loader)?;
        program.expression = self
            .is_expression
            .then(|| Name::new(&program.goal.module, &self.goal));
        if self.driver.options().observation().is_some() {
            let names = program.functions.iter().map(|it| &it.name);
            program.places = self.modules.places(names);
        }
        Ok(program)
    }

    fn compile_options(&self) -> compile::Options {
        compile::Options {
            is_quick: self.level == Level::O0,
            observation: self.driver.options().observation(),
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
        self.c_of(&program)
    }

    fn c_of(&self, program: &Program) -> Result<String, Diagnostic> {
        self.driver.terminal.stage("translating to C");
        compile::to_c(program, &self.compile_options()).map_err(|error| self.located(error))
    }

    /// A library as one file of C.
    pub fn amalgamation(&mut self, prefix: &str) -> Result<String, Diagnostic> {
        let (mut program, runtime) = (self.link()?, &embedded::RUNTIME);
        let inputs = self.loader.inputs.iter().filter(|it| output::is_c(it));
        let read = inputs
            .map(|it| files::read_c(it))
            .collect::<Result<Vec<_>, _>>()?;
        let is_users = |source: &mut CSource| read.iter().any(|it| *it.text == *source.text);
        let users = Vec::from_iter(program.c.sources.extract_if(.., is_users));
        let externals = Externals::read(&users, &self.include_folders(), runtime)?;
        self.loader.inputs.extend(externals.headers.clone());
        Ok(amalgamation::write(
            runtime,
            &self.c_of(&program)?,
            &externals,
            prefix,
        ))
    }

    pub fn units(&mut self) -> Result<Vec<Unit>, Diagnostic> {
        let program = self.link()?;
        self.driver.terminal.stage("translating to C");
        // The table of symbols of several units is put together in RAM.
        let files = match self.driver.options().target().is_bare_metal() {
            true => Files::One,
            false => Files::Several,
        };
        compile::to_units(&program, &self.compile_options(), files)
            .map_err(|error| self.located(error))
    }

    /// `stage` is one of [`stages`].
    pub fn print_dump(&mut self, stage: &str) -> Result<(), Diagnostic> {
        let text = self.dump(stage)?;
        self.driver.terminal.finish_stages();
        files::print(text)
    }

    fn dump(&mut self, stage: &str) -> Result<String, Diagnostic> {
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
        self.driver
            .options()
            .target()
            .executable(Path::new(PROGRAM))
    }

    fn units_with_host(&mut self) -> Result<Vec<Unit>, Diagnostic> {
        let Some(path) = &self.driver.options().host else {
            return self.units();
        };
        let host = Unit::of_host(&path.to_string_lossy(), &files::read_c(path)?.text);
        self.loader.inputs.push(path.clone());
        Ok(self.units()?.into_iter().chain([host]).collect())
    }

    fn product(&self) -> Product {
        let options = self.driver.options();
        match options.embed && options.host.is_none() {
            true => Product::Reactor,
            false => Product::Program,
        }
    }

    /// Builds a file of this name, in a folder that lasts as long as the result.
    pub fn build(
        &self,
        units: &[Unit],
        product: Product,
        name: &Path,
    ) -> Result<TempDir, Diagnostic> {
        let clang = self.driver.clang(self.level, product)?;
        let scratch = self.driver.session.host.cache()?.scratch()?;
        clang.build(units, &self.include_folders(), &scratch.path().join(name))?;
        Ok(scratch)
    }

    fn executable(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let (units, name) = (self.units_with_host()?, self.program_name());
        let folder = self.build(&units, self.product(), &name)?;
        files::read_bytes(&folder.path().join(name))
    }

    pub fn executable_in_cache(&mut self) -> Result<PathBuf, Diagnostic> {
        self.in_cache(self.product(), &self.program_name())
    }

    /// Builds a file of this name in the cache, where an earlier build of the same units serves.
    pub fn in_cache(&mut self, product: Product, name: &Path) -> Result<PathBuf, Diagnostic> {
        let (units, cache) = (self.units_with_host()?, self.driver.session.host.cache()?);
        let entry =
            if self.include_folders().is_empty() && self.driver.options().ldflags().is_empty() {
                let clang = self.driver.clang(self.level, product)?;
                cache.entry("program", (clang.cache_key(), &units, name), |folder| {
                    clang.build(&units, &[], &folder.join(name))
                })?
            } else {
                // We do not know the users' headers and libraries, so what may use them is linked each time.
                let folder = self.build(&units, product, name)?;
                let built = folder.path().join(name);
                cache.entry("program", (files::read_bytes(&built)?, name), |folder| {
                    fs::rename(&built, folder.join(name)).map_err(cannot("move", &built))
                })?
            };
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
            Output::ICurry => (self.modules.write()?.into(), Kind::Text),
            Output::C => (self.c()?.into(), Kind::Text),
            Output::Units => {
                let (units, folder) = (self.units()?, files::folder_of(path));
                (units::write(folder, &units, self.level)?.into(), Kind::Text)
            }
            Output::Executable => (self.executable()?, Kind::Executable),
        };
        self.write(&[(path.into(), bytes, kind)], depfile)
    }

    /// Writes files, and a depfile with a rule for the first. After an error, all are as they were.
    pub fn write(
        &self,
        outputs: &[(PathBuf, Vec<u8>, Kind)],
        depfile: Option<&Path>,
    ) -> Result<(), Diagnostic> {
        let inputs = &self.loader.inputs;
        for written in outputs.iter().map(|it| &*it.0).chain(depfile) {
            spare_inputs(written, inputs)?;
        }
        let mut pending = Vec::new();
        for (path, bytes, kind) in outputs {
            pending.push(Pending::new(path, bytes, *kind)?);
        }
        if let Some(depfile) = depfile {
            let rule = depfile::rule(&outputs[0].0, inputs)?;
            pending.push(Pending::new(depfile, &rule, Kind::Text)?);
        }
        self.driver.terminal.finish_stages();
        // The first comes last, since make takes it for all.
        pending.into_iter().rev().try_for_each(Pending::commit)
    }
}

/// Writes the ICurry of each module of the library.
pub fn write_library(driver: &Driver, folder: &Path) -> Result<(), Diagnostic> {
    let (mut loader, library) = (
        Loader::new(&driver.session, None)?,
        driver.session.config.library.compiled,
    );
    for name in library.names {
        let icurry = Modules::load((library.module)(name), library, &mut loader)?.write()?;
        files::write_if_changed(&folder.join(format!("{name}.icy")), &icurry)?;
    }
    Ok(())
}
