//! The steps of an install. Nothing in the project changes until every package is on disk and checked.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sprite_host::Reporter;
use sprite_host::files::{self, cannot};
use sprite_project::identity::{BASE_VERSION, NAME};
use sprite_project::packages::installed::Installed;
use sprite_project::packages::lock::{self, Lock, Locked};
use sprite_project::packages::resolve::{BASE, fits_base};
use sprite_project::packages::{Constraint, Package, Settings, Version, existing_home_package};
use sprite_source::{Diagnostic, suggestion};

use crate::downloads::Download;
use crate::fetch::{self, Fetcher};
use crate::layout::{self, Placed};
use crate::versions::{Chooser, Goal, Upgrade};
use crate::{editing, index, staging, template};

/// An older index is downloaded again before new versions are chosen from it.
const FRESH: Duration = Duration::from_secs(24 * 60 * 60);

/// What an install has done.
pub struct Outcome {
    /// The file of the project's manifest.
    pub manifest: PathBuf,
    pub is_home: bool,
    /// What has been written into the manifest.
    pub added: Vec<(String, String)>,
    /// Each package whose version has changed, with the old one and the new.
    pub changes: Vec<(String, Option<Version>, Option<Version>)>,
    pub packages: usize,
    /// Each package that was to get its newest version, but has not, with that one.
    pub held_back: Vec<(String, Version)>,
}

/// Works on the project around the folder, or else on the home package.
pub fn install(folder: &Path, goal: &Goal, reporter: &dyn Reporter) -> Result<Outcome, Diagnostic> {
    let settings = Settings::read().ok_or_else(|| {
        Diagnostic::error("there is no home folder to keep packages in; set HOME")
    })?;
    let _turn = wait_for_turn(&settings, reporter)?;
    staging::clear(&settings.downloads);
    // As `cypm` does, so that a tool can be built into it.
    let _ = fs::create_dir_all(&settings.programs);
    let (root, is_home) = match Package::around(folder)? {
        Some(package) => (package, false),
        None => (home_package(&settings, goal)?, true),
    };
    let (lock, installed) = (
        Lock::read(&root.folder)?,
        Installed::new(&root.folder, Some(&settings.downloads)),
    );
    let installer = Installer {
        chooser: Chooser {
            settings: &settings,
            installed: &installed,
            lock: &lock,
            goal,
        },
        fetcher: Fetcher {
            reporter,
            is_offline: goal.is_offline,
        },
    };
    let outcome = installer.run(root)?;
    Ok(Outcome { is_home, ..outcome })
}

/// One install runs at a time. The system ends the turn of one that is killed.
fn wait_for_turn(settings: &Settings, reporter: &dyn Reporter) -> Result<File, Diagnostic> {
    let path = settings.downloads.join(".sprite-lock");
    let file = fs::create_dir_all(&settings.downloads)
        .and_then(|()| File::create(&path))
        .map_err(cannot("write", &path))?;
    reporter.stage("waiting for another install");
    // Some file systems have no locks. A package still appears whole there.
    let _ = file.lock();
    Ok(file)
}

fn home_package(settings: &Settings, goal: &Goal) -> Result<Package, Diagnostic> {
    let folder = match existing_home_package(settings) {
        Some(existing) => existing,
        None if goal.additions.is_empty() => {
            return Err(Diagnostic::error("there is no package.json here or above")
                .with_note("`sprite-cc --new NAME` starts a project"));
        }
        None => template::create_home_package(&settings.home_package)
            .map(|()| settings.home_package.clone())?,
    };
    Package::read(&folder)?
        .ok_or_else(|| Diagnostic::error(format!("{} is no package of Curry's", folder.display())))
}

struct Installer<'a> {
    chooser: Chooser<'a>,
    fetcher: Fetcher<'a>,
}

impl Installer<'_> {
    fn run(&self, mut root: Package) -> Result<Outcome, Diagnostic> {
        let Chooser {
            settings,
            lock,
            goal,
            ..
        } = self.chooser;
        let old_needs = root.manifest.dependencies.clone();
        for addition in &goal.additions {
            if addition.name == root.manifest.name {
                return Err(Diagnostic::error(format!(
                    "`{}` is the name of this project, which cannot depend on itself",
                    addition.name
                )));
            }
            let any = || Constraint::try_from(">= 0.0.0".to_owned()).expect("it is a constraint");
            let constraint = addition
                .constraint
                .clone()
                .or(old_needs.get(&addition.name).cloned());
            root.manifest
                .dependencies
                .insert(addition.name.clone(), constraint.unwrap_or_else(any));
        }
        let chosen = self.choose(&root)?;
        if let Upgrade::Package(name) = &goal.upgrade
            && chosen.iter().all(|it| it.manifest.name != *name)
        {
            let mut error = Diagnostic::error(format!("the project does not depend on `{name}`"));
            error
                .notes
                .extend(suggestion(name, chosen.iter().map(|it| &*it.manifest.name)));
            return Err(error);
        }
        self.warn(&root, &chosen);
        let (placed, new_lock) = self.provide(&chosen)?;

        let version_of = |name: &str| {
            chosen
                .iter()
                .map(|it| &it.manifest)
                .find(|it| it.name == name)
                .map(|it| it.version.clone())
        };
        let mut added = Vec::new();
        for addition in goal
            .additions
            .iter()
            .filter(|it| it.constraint.is_some() || !old_needs.contains_key(&it.name))
        {
            let version = version_of(&addition.name)
                .or(BASE_VERSION.parse().ok())
                .unwrap_or_default();
            let same_major = || {
                format!(
                    ">= {version}, < {}.0.0",
                    version.numbers[0].saturating_add(1)
                )
            };
            added.push((
                addition.name.clone(),
                addition
                    .constraint
                    .as_ref()
                    .map_or_else(same_major, Constraint::in_full),
            ));
        }
        write_additions(&root, &added)?;
        // A project that needs nothing needs no lock file, and one that is right keeps its date and its line ends.
        if new_lock != *lock {
            files::write(&root.folder.join(lock::FILE), new_lock.text())?;
        }
        layout::write(&root, &placed, &settings.downloads)?;

        let names = BTreeSet::from_iter(lock.packages.keys().chain(new_lock.packages.keys()));
        let change = |name: &String| {
            (
                name.clone(),
                lock.version(name).cloned(),
                new_lock.version(name).cloned(),
            )
        };
        Ok(Outcome {
            manifest: root.file(),
            is_home: false,
            added,
            changes: names
                .into_iter()
                .map(change)
                .filter(|it| it.1 != it.2)
                .collect(),
            packages: chosen.len(),
            held_back: chosen.iter().filter_map(|it| self.newer(it)).collect(),
        })
    }

    /// Downloads the index if the choice may depend on what is new in it.
    fn choose(&self, root: &Package) -> Result<Vec<Package>, Diagnostic> {
        let Chooser { settings, goal, .. } = self.chooser;
        let (chosen, age) = (self.chooser.choose(root), index::age(settings));
        let is_kept = |it: &Package| {
            self.chooser.is_linked(it)
                || self.chooser.kept(&it.manifest.name).as_ref() == Some(&it.manifest.version)
        };
        let is_enough = chosen.as_ref().is_ok_and(|all| {
            all.iter().all(is_kept)
                || goal.upgrade == Upgrade::Nothing && age.is_some_and(|it| it < FRESH)
        });
        let is_local = settings
            .index_urls
            .iter()
            .any(|it| fetch::local_path(it).is_some());
        if is_enough || goal.is_offline && !is_local {
            return chosen;
        }
        match index::update(settings, &self.fetcher) {
            Ok(()) => self.chooser.choose(root),
            Err(mut error) if chosen.is_ok() && goal.upgrade == Upgrade::Nothing => {
                error.is_warning = true;
                self.fetcher
                    .reporter
                    .warning("", &error.with_note("going on with what is on disk"));
                chosen
            }
            Err(mut error) => {
                error.further.extend(chosen.err().filter(|_| age.is_some()));
                Err(error)
            }
        }
    }

    fn warn(&self, root: &Package, chosen: &[Package]) {
        let warn = |name: &str, warning| self.fetcher.reporter.warning(name, &warning);
        if let Some(wanted) = root
            .manifest
            .dependencies
            .get(BASE)
            .filter(|_| !fits_base(&root.manifest))
        {
            warn(
                BASE,
                Diagnostic::warning(format!(
                    "the project asks for `{BASE}` {wanted}, but this compiler has {BASE_VERSION}"
                )),
            );
        }
        // Once is enough: the lock file has what the user has been told of.
        let new = chosen
            .iter()
            .map(|it| &it.manifest)
            .filter(|it| self.chooser.lock.version(&it.name) != Some(&it.version));
        let mut by_compilers = BTreeMap::<_, Vec<_>>::new();
        for (manifest, others) in new.filter_map(|it| Some((it, it.other_compilers()?))) {
            by_compilers
                .entry(others.join(", "))
                .or_default()
                .push(format!("`{}` {}", manifest.name, manifest.version));
        }
        for (others, packages) in by_compilers {
            let message = format!(
                "`{NAME}` is not among the compilers that are named by {}",
                packages.join(", ")
            );
            warn(
                &others,
                Diagnostic::warning(message).with_note(format!(
                    "those are {others}; most such packages work here all the same"
                )),
            );
        }
    }

    /// Has each among the downloads, with the content of the lock file. Gives the new lock.
    fn provide(&self, chosen: &[Package]) -> Result<(Vec<Placed>, Lock), Diagnostic> {
        let Chooser { settings, lock, .. } = self.chooser;
        let (mut placed, mut new_lock) = (Vec::new(), Lock::default());
        for (position, package) in chosen.iter().enumerate() {
            let (manifest, mut package) = (&package.manifest, package.clone());
            let (id, is_linked) = (
                manifest.id().expect("only such are chosen"),
                self.chooser.is_linked(&package),
            );
            let mut entry = lock.packages.get(&manifest.name).cloned();
            // A linked folder is work in progress, which the lock file does not follow.
            if !is_linked {
                let locked = entry
                    .as_ref()
                    .filter(|it| it.version == manifest.version)
                    .map(|it| &*it.sha256);
                let what = format!("{id} ({} of {})", position + 1, chosen.len());
                let sha256 = Download {
                    manifest,
                    id: &id,
                    locked,
                }
                .provide(settings, &self.fetcher, &what)?;
                entry = Some(Locked {
                    version: manifest.version.clone(),
                    sha256,
                });
                package.folder = settings.downloads.join(&id);
            }
            new_lock
                .packages
                .extend(entry.map(|it| (manifest.name.clone(), it)));
            placed.push(Placed {
                package,
                id,
                is_linked,
            });
        }
        Ok((placed, new_lock))
    }

    fn newer(&self, Package { manifest, .. }: &Package) -> Option<(String, Version)> {
        let (goal, name) = (self.chooser.goal, &manifest.name);
        let is_asked = goal.upgrades(name)
            || goal
                .additions
                .iter()
                .any(|it| it.name == *name && it.constraint.is_none());
        let known = is_asked.then(|| self.chooser.versions(name))?;
        let usable = known
            .into_iter()
            .filter(|it| fits_base(&it.manifest))
            .map(|it| it.manifest.version);
        let newest = usable.filter(|it| !it.is_pre_release()).max()?;
        (newest > manifest.version).then(|| (manifest.name.clone(), newest))
    }
}

fn write_additions(root: &Package, added: &[(String, String)]) -> Result<(), Diagnostic> {
    let path = root.file();
    let old = fs::read(&path).map_err(cannot("read", &path))?;
    let new = added
        .iter()
        .try_fold(old.clone(), |text, (name, constraint)| {
            editing::with_dependency(&text, name, constraint)
        });
    match new.ok_or_else(|| {
        Diagnostic::error(format!(
            "cannot find the place for a dependency in {}",
            path.display()
        ))
    })? {
        same if same == old => Ok(()),
        new => files::write(&path, new),
    }
}
