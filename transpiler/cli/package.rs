//! What `sprite-cc` does in a project when it is given no input.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, ExitCode};

use sprite_host::files::cannot;
use sprite_host::{files, platform};
use sprite_project::loader::ModuleFile;
use sprite_project::packages::{Executable, Project};
use sprite_source::{Diagnostic, counted};
use sprite_toolchain::Level;

use crate::driver::Driver;
use crate::options::Options;
use crate::terminal;
use crate::testing::properties;
use crate::testing::suite::{Selection, SuiteOptions};

/// Folders that the user names may hold what is not installed.
pub fn check_dependencies(project: &Project, options: &Options) -> Result<(), Diagnostic> {
    let has_currypath = env::var_os("CURRYPATH").is_some_and(|it| !it.is_empty());
    if has_currypath || !options.include.is_empty() {
        return Ok(());
    }
    project.require_dependencies()
}

/// The options that build each executable of the package.
pub fn builds(project: &Project, options: &Options) -> Result<Vec<Options>, Diagnostic> {
    let manifest = &project.package.manifest;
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
    check_dependencies(project, options)?;
    let build = |Executable { name, main }: &Executable| {
        if Path::new(name).file_name() != Some(name.as_ref()) || name == "-" {
            return Err(Diagnostic::error(format!(
                "`{name}` cannot be the name of an executable"
            )));
        }
        let mut options = options.clone();
        options.input = Some(project.find_module(
            main.as_deref().unwrap_or("Main"),
            project.package.source_folders(),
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

/// Runs each test module in its suite's folder, as `cypm test` does. One that fails stops no other.
pub fn test(
    project: &Project,
    driver: &Driver,
    arguments: &[OsString],
) -> Result<ExitCode, Diagnostic> {
    let options = driver.options();
    if options.output.is_some() || options.units.is_some() || options.dump.is_some() {
        return Err(Diagnostic::error(
            "-o, --units and --dump need one test module: name its file",
        ));
    }
    check_dependencies(project, options)?;
    let (mut count, mut failed) = (0, Vec::new());
    for suite in project.suites() {
        let folder = project.package.folder.join(&suite.folder);
        if let Some(script) = &suite.script {
            files::print(format!(
                "{}: skipped: it is a script\n",
                folder.join(script).display()
            ))?;
        }
        let own = SuiteOptions::parse(&suite.options)?;
        let arguments = [&own.arguments, arguments].concat();
        for module in &suite.modules {
            count += 1;
            let passed = test_module(project, driver, &folder, module, &own.selection, &arguments);
            driver.terminal.finish_stages();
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
    project: &Project,
    driver: &Driver,
    folder: &Path,
    module: &str,
    selection: &Selection,
    arguments: &[OsString],
) -> Result<bool, Diagnostic> {
    files::print(format!("Testing {module}\n"))?;
    let path = project.find_module(
        module,
        [vec![folder.into()], project.package.source_folders()].concat(),
    )?;
    let file = ModuleFile::read(&driver.session, &path)?;
    let level = driver.options().level().unwrap_or(Level::O0);
    let program = properties::pipeline(driver, &file, selection, level)?.executable_in_cache()?;
    driver.terminal.finish_stages();
    let mut command = Command::new(&program);
    platform::name_program(&mut command, module)
        .args(arguments)
        .current_dir(Path::new(".").join(folder));
    // Tests of tools look for modules themselves.
    if env::var_os("CURRYPATH").is_none() {
        let folders = project
            .load_path()
            .into_iter()
            .filter_map(|it| files::canonical(&it).ok());
        command.envs(env::join_paths(folders).map(|path| ("CURRYPATH", path)));
    }
    Ok(command.status().map_err(cannot("run", &program))?.success())
}
