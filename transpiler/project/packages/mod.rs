//! A project: a package of Curry's package manager, `cypm`, with the dependencies that it installed.
//!
//! We read what is on disk, and download nothing.

mod config_module;
mod constraint;
mod installed;
mod manifest;
mod resolve;
mod suites;

use std::path::{self, Path, PathBuf};
use std::{env, fs};

pub use manifest::{Executable, Package, Suite};
use resolve::Unmet;
use sprite_host::files;
use sprite_source::Diagnostic;

use crate::curry::CurryModule;
use crate::session::Config;

#[derive(Clone)]
pub struct Project {
    pub package: Package,
    dependencies: Vec<Package>,
    /// The source folders of the dependencies.
    dependency_folders: Vec<PathBuf>,
    unmet: Vec<Unmet>,
}

impl Project {
    /// The project of the nearest `package.json` in a folder or above it, if packages are used.
    pub fn around(folder: &Path, config: &Config) -> Result<Option<Project>, Diagnostic> {
        if !config.uses_packages {
            return Ok(None);
        }
        let (Ok(folder), Ok(current)) = (folder.canonicalize(), path::absolute(".")) else {
            return Ok(None);
        };
        for root in folder
            .ancestors()
            .filter(|it| it.join(manifest::FILE).is_file())
        {
            // Messages then name the project's files as the user would.
            let root = root.strip_prefix(&current).unwrap_or(root);
            if let Some(package) = Package::read(root)? {
                return Ok(Some(Project::of(package)));
            }
        }
        Ok(None)
    }

    fn of(package: Package) -> Project {
        if let Some(folders) = cached_load_path(&package.folder) {
            let own = package.source_folders();
            let is_own = |folder: &PathBuf| own.iter().any(|it| files::same_file(it, folder));
            let dependency_folders = Vec::from_iter(folders.into_iter().filter(|it| !is_own(it)));
            let package_of = |folder: &PathBuf| Package::read(folder.parent()?).ok()?;
            return Project {
                dependencies: dependency_folders.iter().filter_map(package_of).collect(),
                dependency_folders,
                unmet: Vec::new(),
                package,
            };
        }
        let (dependencies, unmet) =
            resolve::resolve(&package, &installed::Installed::new(&package.folder));
        Project {
            dependency_folders: dependencies
                .iter()
                .flat_map(Package::source_folders)
                .collect(),
            dependencies,
            unmet,
            package,
        }
    }

    /// The folders in which its modules and those of its dependencies lie.
    pub fn load_path(&self) -> Vec<PathBuf> {
        [
            self.package.source_folders(),
            self.dependency_folders.clone(),
        ]
        .concat()
    }

    pub fn is_of_dependency(&self, file: &Path) -> bool {
        self.dependency_folders
            .iter()
            .any(|folder| file.starts_with(folder))
    }

    /// The module that `cypm` would generate under this name.
    pub fn config_module(&self, name: &str) -> Option<CurryModule> {
        let mut packages = [&self.package].into_iter().chain(&self.dependencies);
        let owner = packages.find(|it| it.manifest.config_module.as_deref() == Some(name))?;
        Some(config_module::generate(name, owner, &self.load_path()))
    }

    /// An error that names every dependency that is not installed, if there is one.
    pub fn require_dependencies(&self) -> Result<(), Diagnostic> {
        let (first, others) = match self.unmet.split_first() {
            Some(unmet) => unmet,
            None => return Ok(()),
        };
        let mut error = Diagnostic::error(first.to_string());
        error
            .notes
            .extend(others.iter().map(|it| format!("also, {it}")));
        let folder = match self.package.folder.as_os_str().is_empty() {
            true => "this folder".into(),
            false => self.package.folder.display().to_string(),
        };
        Err(error.with_note(format!(
            "run `cypm install` in {folder}; sprite-cc downloads nothing"
        )))
    }
}

/// The load path that `cypm` last computed, while that holds.
fn cached_load_path(root: &Path) -> Option<Vec<PathBuf>> {
    let cache = root.join(".cpm/CURRYPATH_CACHE");
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    if modified(&cache)? <= modified(&root.join(manifest::FILE))? {
        return None;
    }
    let text = files::read(&cache).ok()?.text;
    let line = text.lines().next().filter(|line| !line.is_empty())?;
    let folders = Vec::from_iter(env::split_paths(line).map(|folder| root.join(folder)));
    // Its paths are absolute, so in a project that was moved or copied they are another's.
    let real_root = files::openable(root).canonicalize().ok()?;
    let is_ours = |folder: &PathBuf| {
        folder
            .canonicalize()
            .is_ok_and(|it| it.starts_with(&real_root))
    };
    let is_another_projects = |folder: &PathBuf| {
        let project = folder
            .ancestors()
            .find(|it| it.file_name().is_some_and(|name| name == ".cpm"))
            .and_then(Path::parent);
        project.is_some_and(|it| it.join(manifest::FILE).is_file() && !is_ours(&it.into()))
    };
    let is_current = folders
        .iter()
        .all(|it| it.is_dir() && !is_another_projects(it));
    is_current.then_some(folders)
}
