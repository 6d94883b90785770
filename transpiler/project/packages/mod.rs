//! A project: a package as Curry's package manager, `cypm`, has them, with its installed dependencies.
//!
//! This only reads what is on disk. The crate `install` downloads and writes.

mod choice;
pub mod config_module;
mod constraint;
pub mod index;
pub mod installed;
pub mod lock;
pub mod manifest;
pub mod resolve;
mod suites;
mod version;

use std::path::{Path, PathBuf};
use std::{env, fs};

use choice::Unmet;
pub use constraint::Constraint;
use installed::Installed;
pub use lock::Lock;
pub use manifest::{Executable, Manifest, Package, Suite, is_name};
use sprite_host::files;
use sprite_source::Diagnostic;
pub use version::Version;

pub use crate::cpmrc::Settings;
use crate::curry::CurryModule;
use crate::session::Config;

/// Its first line is the load path, and the next two name the compiler and its `base`.
pub const LOAD_PATH_FILE: &str = ".cpm/CURRYPATH_CACHE";

#[derive(Clone)]
pub struct Project {
    pub package: Package,
    /// Whether it is the home package, which only lends its dependencies to modules outside all projects.
    pub is_home: bool,
    dependencies: Vec<Package>,
    /// The source folders of the dependencies.
    dependency_folders: Vec<PathBuf>,
    unmet: Vec<Unmet>,
    /// Why the dependencies are not those of the lock file, if they are not.
    unlocked: Option<Diagnostic>,
}

impl Project {
    /// The project of the nearest `package.json` in a folder or above it, if packages are used.
    pub fn around(folder: &Path, config: &Config) -> Result<Option<Project>, Diagnostic> {
        Ok(match config.uses_packages {
            true => Package::around(folder)?.map(Project::of),
            false => None,
        })
    }

    /// The one that gives a module in the folder its imports.
    pub fn serving(folder: &Path, config: &Config) -> Result<Option<Project>, Diagnostic> {
        let around = Project::around(folder, config)?;
        let settings = Settings::read().filter(|_| around.is_none() && config.uses_packages);
        let Some(home) = settings.and_then(|it| existing_home_package(&it)) else {
            return Ok(around);
        };
        Ok(Package::read(&home)?.map(|it| Project {
            is_home: true,
            ..Project::of(it)
        }))
    }

    fn of(package: Package) -> Project {
        let (mut unmet, mut unlocked) = (Vec::new(), None);
        let (dependencies, dependency_folders);
        if let Some(folders) = cached_load_path(&package.folder) {
            let own = package.source_folders();
            let is_own = |folder: &PathBuf| own.iter().any(|it| files::same_file(it, folder));
            let package_of = |folder: &PathBuf| Package::read(folder.parent()?).ok()?;
            dependency_folders = Vec::from_iter(folders.into_iter().filter(|it| !is_own(it)));
            dependencies = dependency_folders.iter().filter_map(package_of).collect();
        } else {
            let downloads = Settings::read().map(|it| it.downloads);
            let installed = Installed::new(&package.folder, downloads.as_deref());
            let lock = Lock::read(&package.folder).unwrap_or_else(|error| {
                unlocked = Some(error);
                Lock::default()
            });
            (dependencies, unmet) = choice::choose(&package, &installed, &lock);
            dependency_folders = dependencies
                .iter()
                .flat_map(Package::source_folders)
                .collect();
            let differs = |it: &Package| {
                let Manifest { name, version, .. } = &it.manifest;
                let locked = lock
                    .version(name)
                    .filter(|it| *it != version && !installed.is_linked(name, version))?;
                let message = format!(
                    "`{name}` {version} is used, but {} has {locked}",
                    lock::FILE
                );
                Some(Diagnostic::error(message).with_note(how_to_install(&package)))
            };
            unlocked = unlocked.or(dependencies.iter().find_map(differs));
        }
        Project {
            package,
            is_home: false,
            dependencies,
            dependency_folders,
            unmet,
            unlocked,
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
        let Some((first, others)) = self.unmet.split_first() else {
            return Ok(());
        };
        let mut error = first.error.clone();
        error.notes.extend(
            others
                .iter()
                .map(|it| format!("also, {}", it.error.message)),
        );
        Err(error.with_note(how_to_install(&self.package)))
    }

    /// What to tell one whose build uses the dependencies as they are.
    pub fn doubts(&self) -> Vec<Diagnostic> {
        let conflicts = self.unmet.iter().filter(|it| it.is_conflict);
        let conflicts =
            conflicts.map(|it| it.error.clone().with_note(how_to_install(&self.package)));
        let as_warning = |it| Diagnostic {
            is_warning: true,
            ..it
        };
        conflicts
            .chain(self.unlocked.clone())
            .map(as_warning)
            .collect()
    }
}

pub fn existing_home_package(settings: &Settings) -> Option<PathBuf> {
    settings.find_home_package(manifest::FILE)
}

fn how_to_install(package: &Package) -> String {
    let folder = match package.folder.as_os_str().is_empty() {
        true => "this folder".into(),
        false => package.folder.display().to_string(),
    };
    format!("run `sprite-cc --install` in {folder}; a build downloads nothing")
}

/// The load path that was last computed, while that holds.
fn cached_load_path(root: &Path) -> Option<Vec<PathBuf>> {
    let cache = root.join(LOAD_PATH_FILE);
    let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
    if modified(&cache)
        <= modified(&root.join(manifest::FILE)).max(modified(&root.join(lock::FILE)))
    {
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
