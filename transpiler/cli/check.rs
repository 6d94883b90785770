//! `--check`: has the front end check a module, or all those of a project, and builds nothing.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use rustc_hash::FxHashSet;
use sprite_backend::link::Format;
use sprite_formats::read;
use sprite_project::loader::{Content, Loader, ModuleFile};
use sprite_project::packages::Project;
use sprite_project::search::{self, Language, SearchPath};
use sprite_source::Diagnostic;

use crate::driver::Driver;
use crate::{package, terminal};

/// `input` is a file, or a folder in a project, or any folder of modules.
pub fn run(driver: &Driver, input: Option<&Path>) -> Result<ExitCode, Diagnostic> {
    let mut errors = Vec::new();
    for files in groups(driver, input)? {
        check_together(driver, &files, &mut errors);
    }
    driver.terminal.finish_stages();
    // A module that several groups import is checked for each.
    let mut shown = FxHashSet::default();
    errors.retain(|it| shown.insert(it.to_string()));
    for (position, error) in errors.iter().enumerate() {
        terminal::say(if position > 0 { "\n" } else { "" });
        terminal::report(error);
    }
    Ok(ExitCode::from(u8::from(!errors.is_empty())))
}

/// The files to check. Those of one group find their imports in the same folders.
fn groups(driver: &Driver, input: Option<&Path>) -> Result<Vec<Vec<PathBuf>>, Diagnostic> {
    let folder = input.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Ok(vec![vec![folder.into()]]);
    }
    let under = |folder: PathBuf| {
        let search = SearchPath::of_folders([folder.clone()], Language::Curry);
        Vec::from_iter(
            search::modules_under(&folder)
                .iter()
                .filter_map(|it| search.find(it)),
        )
    };
    let project = Project::around(folder, &driver.session.config)?;
    let is_whole = |it: &Project| {
        input.is_none()
            || sprite_host::files::same_file(&folder.join("package.json"), &it.package.file())
    };
    let mut groups = Vec::new();
    match project.filter(is_whole) {
        Some(project) => {
            package::check_dependencies(&project, driver.options())?;
            groups.extend(project.package.source_folders().into_iter().map(under));
            for suite in project.package.manifest.suites() {
                let files = suite
                    .modules
                    .iter()
                    .map(|it| project.find_test_module(suite, it));
                groups.push(files.collect::<Result<_, _>>()?);
            }
        }
        None if input.is_some() => groups.push(under(folder.into())),
        None => return Err(crate::misuse("no input file, and no project here")),
    }
    match groups.iter().all(Vec::is_empty) {
        true => Err(Diagnostic::error(format!(
            "{} holds no Curry module",
            folder.display()
        ))),
        false => Ok(groups),
    }
}

fn check_together(driver: &Driver, paths: &[PathBuf], errors: &mut Vec<Diagnostic>) {
    let (mut loader, mut taken) = (None, 0);
    for path in paths {
        let checked = ModuleFile::read(&driver.session, path).and_then(|file| {
            let loader = match &mut loader {
                Some(loader) => loader,
                None => loader.insert(Loader::new(&driver.session, Some(&file))?),
            };
            loader.goes_on = true;
            let outcome = check_file(loader, &file);
            errors.extend_from_slice(
                &loader.errors[std::mem::replace(&mut taken, loader.errors.len())..],
            );
            outcome
        });
        errors.extend(checked.err());
    }
}

fn check_file(loader: &mut Loader, file: &ModuleFile) -> Result<(), Diagnostic> {
    match &file.content {
        Content::Curry(module) => {
            let checked = loader.check_once(module)?;
            // Flattening has limits of its own, but takes only sound modules with sound imports.
            match loader.errors.is_empty() {
                true => checked.input().map(drop),
                false => Ok(()),
            }
        }
        Content::Compiled(source, Format::FlatCurry) => read::flatcurry(source).map(drop),
        Content::Compiled(source, Format::ICurry) => read::icurry(source).map(drop),
    }
}
