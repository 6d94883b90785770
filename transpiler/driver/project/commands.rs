//! What `sprite-cc` does in a project when it is given no input.

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use super::Project;
use super::manifest::{Executable, Suite};
use crate::diagnostic::{Diagnostic, counted};
use crate::driver::files::{self, cannot};
use crate::driver::load::loader::ModuleFile;
use crate::driver::load::search::{Language, SearchPath};
use crate::driver::options::{Level, Options};
use crate::driver::platform;
use crate::driver::session::Session;
use crate::driver::terminal;
use crate::driver::testing::properties;

impl Project {
    /// Folders that the user names may hold what `cypm` has not installed.
    fn check_dependencies(&self, options: &Options) -> Result<(), Diagnostic> {
        let has_currypath = env::var_os("CURRYPATH").is_some_and(|it| !it.is_empty());
        if has_currypath || !options.include.is_empty() {
            return Ok(());
        }
        self.require_dependencies()
    }

    fn find(&self, module: &str, folders: Vec<PathBuf>) -> Result<PathBuf, Diagnostic> {
        let search = SearchPath::of_folders(folders, Language::Curry);
        search.find(module).ok_or_else(|| {
            let file = self.package.file();
            Diagnostic::error(format!(
                "cannot find the module `{module}` that {} names",
                file.display()
            ))
            .with_note(format!("looked in {}", search.places().join(", ")))
        })
    }

    /// The options that build each executable of the package.
    pub fn builds(&self, options: &Options) -> Result<Vec<Options>, Diagnostic> {
        let manifest = &self.package.manifest;
        let executables = Vec::from_iter(manifest.executables());
        let is_for_one = options.output.is_some()
            || options.units.is_some()
            || options.run
            || options.dump.is_some()
            || options.depfile.is_some();
        if executables.is_empty() || is_for_one && executables.len() > 1 {
            let has = counted(executables.len(), "executable");
            return Err(Diagnostic::error(format!(
                "no input file, and the package `{}` has {has}",
                manifest.name
            ))
            .with_note("name a module's file, or run the package's tests with --test"));
        }
        self.check_dependencies(options)?;
        let build = |Executable { name, main }: &Executable| {
            if Path::new(name).file_name() != Some(name.as_ref()) || name == "-" {
                return Err(Diagnostic::error(format!(
                    "`{name}` cannot be the name of an executable"
                )));
            }
            let mut options = options.clone();
            options.input = Some(self.find(
                main.as_deref().unwrap_or("Main"),
                self.package.source_folders(),
            )?);
            if options.output.is_none()
                && options.units.is_none()
                && !options.run
                && options.dump.is_none()
            {
                options.output = Some(name.into());
            }
            Ok(options)
        };
        executables.into_iter().map(build).collect()
    }

    /// Without a test suite, `cypm` tests the exported modules, or else all.
    fn suites(&self) -> Vec<Suite> {
        let manifest = &self.package.manifest;
        if manifest.suites().next().is_some() {
            return manifest.suites().cloned().collect();
        }
        let mut modules = manifest.exported_modules.clone();
        if modules.is_empty() {
            modules.extend(
                self.package
                    .source_folders()
                    .iter()
                    .flat_map(|it| modules_under(it)),
            );
        }
        vec![Suite {
            modules,
            ..Suite::default()
        }]
    }

    /// Runs each test module in its suite's folder, as `cypm test` does. One that fails stops no other.
    pub fn test(&self, session: &Session, arguments: &[OsString]) -> Result<ExitCode, Diagnostic> {
        let options = &session.options;
        if options.output.is_some() || options.units.is_some() || options.dump.is_some() {
            return Err(Diagnostic::error(
                "-o, --units and --dump need one test module: name its file",
            ));
        }
        self.check_dependencies(options)?;
        let (mut count, mut failed) = (0, Vec::new());
        for suite in self.suites() {
            let folder = self.package.folder.join(&suite.folder);
            if let Some(script) = &suite.script {
                files::print(format!(
                    "{}: skipped: it is a script\n",
                    folder.join(script).display()
                ))?;
            }
            for module in &suite.modules {
                count += 1;
                let arguments = [runner_arguments(&suite.options), arguments.to_vec()].concat();
                let passed = self.test_module(session, &folder, module, &arguments);
                session.finish_stages();
                if !passed.inspect_err(terminal::report).unwrap_or(false) {
                    failed.push(module.clone());
                }
            }
        }
        let names = if failed.is_empty() {
            String::new()
        } else {
            format!(": {}", failed.join(", "))
        };
        let (tested, passed) = (counted(count, "module"), count - failed.len());
        files::print(format!(
            "{tested}: {passed} passed, {} failed{names}\n",
            failed.len()
        ))?;
        Ok(ExitCode::from(u8::from(!failed.is_empty())))
    }

    fn test_module(
        &self,
        session: &Session,
        folder: &Path,
        module: &str,
        arguments: &[OsString],
    ) -> Result<bool, Diagnostic> {
        files::print(format!("Testing {module}\n"))?;
        let path = self.find(
            module,
            [vec![folder.into()], self.package.source_folders()].concat(),
        )?;
        let file = ModuleFile::read(session, &path)?;
        let level = session.options.level().unwrap_or(Level::O0);
        let program = properties::pipeline(session, &file, level)?.executable_in_cache()?;
        session.finish_stages();
        let mut command = Command::new(&program);
        platform::name_program(&mut command, module)
            .args(arguments)
            .current_dir(Path::new(".").join(folder));
        // Tests of tools look for modules themselves.
        if env::var_os("CURRYPATH").is_none() {
            let folders = self
                .load_path()
                .into_iter()
                .filter_map(|it| it.canonicalize().ok());
            command.envs(env::join_paths(folders).map(|path| ("CURRYPATH", path)));
        }
        Ok(command.status().map_err(cannot("run", &program))?.success())
    }
}

/// Our arguments for those options of CurryCheck that change a verdict, such as `-m40 -e ground`.
fn runner_arguments(options: &str) -> Vec<OsString> {
    let words = Vec::from_iter(options.split([' ', '=']).filter(|it| !it.is_empty()));
    let value = |short: &str, long: &str| {
        words
            .iter()
            .enumerate()
            .find_map(|(index, word)| match *word == short || *word == long {
                true => words.get(index + 1).copied(),
                false => word.strip_prefix(short),
            })
    };
    let mut arguments = Vec::new();
    arguments.extend(
        value("-m", "--maxtests")
            .iter()
            .flat_map(|it| ["--tests", it]),
    );
    arguments.extend(
        value("-f", "--maxfails")
            .iter()
            .flat_map(|it| ["--discards", it]),
    );
    let is_ground = value("-e", "--equivalence").is_some_and(|it| "ground".starts_with(it));
    arguments.extend(is_ground.then_some("--ground"));
    arguments.into_iter().map(Into::into).collect()
}

fn modules_under(folder: &Path) -> Vec<String> {
    let modules = |path: PathBuf| {
        let name = path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        match Language::of(&path) {
            _ if !name.starts_with(char::is_alphabetic) => Vec::new(),
            Ok(Language::Curry) => vec![name],
            _ if path.is_symlink() => Vec::new(),
            _ => modules_under(&path)
                .iter()
                .map(|inner| format!("{name}.{inner}"))
                .collect(),
        }
    };
    files::listing(folder)
        .into_iter()
        .flat_map(modules)
        .collect()
}
