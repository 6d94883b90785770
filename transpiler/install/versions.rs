//! Which versions to install.
//!
//! Of each package, the one to prefer is a folder that the user has linked; then the version of the lock
//! file, or else that which `cypm` has pinned; and then the newest.

use std::cmp::Reverse;
use std::str::FromStr;

use sprite_project::identity::BASE_VERSION;
use sprite_project::packages::installed::{Installed, Origin};
use sprite_project::packages::resolve::{BASE, Need, Request, resolve};
use sprite_project::packages::{
    Constraint, Lock, Package, Settings, Version, index, is_name, lock,
};
use sprite_source::{Diagnostic, suggestion};

use crate::{downloads, fetch};

#[derive(Default)]
pub struct Goal {
    pub additions: Vec<Addition>,
    pub upgrade: Upgrade,
    pub is_offline: bool,
}

#[derive(Default, PartialEq)]
pub enum Upgrade {
    #[default]
    Nothing,
    Package(String),
    All,
}

/// `NAME` or `NAME@CONSTRAINT`.
#[derive(Clone, Debug)]
pub struct Addition {
    pub name: String,
    pub constraint: Option<Constraint>,
}

impl FromStr for Addition {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, constraint) = text
            .split_once('@')
            .map_or((text, None), |it| (it.0, Some(it.1.trim())));
        if !is_name(name) {
            return Err(format!(
                "`{name}` is no name of a package; write `json`, or `json@^3.0.0`"
            ));
        }
        // `json@3` cannot be meant as exactly 3.0.0.
        let widened = |it: &str| match (
            it.chars().all(|it| it.is_ascii_digit() || it == '.'),
            it.matches('.').count(),
        ) {
            (true, 0) if !it.is_empty() => format!("^{it}"),
            (true, 1) => format!("~{it}"),
            _ => it.into(),
        };
        let constraint = constraint
            .map(|it| Constraint::try_from(widened(it)))
            .transpose()?;
        Ok(Addition {
            name: name.into(),
            constraint,
        })
    }
}

impl Goal {
    pub fn upgrades(&self, name: &str) -> bool {
        matches!(&self.upgrade, Upgrade::Package(it) if it == name) || self.upgrade == Upgrade::All
    }
}

pub struct Chooser<'a> {
    pub settings: &'a Settings,
    pub installed: &'a Installed,
    pub lock: &'a Lock,
    pub goal: &'a Goal,
}

impl Chooser<'_> {
    pub fn is_linked(&self, package: &Package) -> bool {
        self.installed
            .is_linked(&package.manifest.name, &package.manifest.version)
    }

    /// The version that is not to change without need.
    pub fn kept(&self, name: &str) -> Option<Version> {
        let pinned = || {
            self.installed
                .find(name)
                .into_iter()
                .find(|it| it.origin == Origin::Pinned)
                .map(|it| it.version)
        };
        self.lock
            .version(name)
            .cloned()
            .or_else(pinned)
            .filter(|_| !self.goal.upgrades(name))
    }

    /// Those that can be had, the one to prefer first. Only a linked one has its real folder.
    pub fn versions(&self, name: &str) -> Vec<Package> {
        let is_at_hand = |it: &Package| {
            let homes = downloads::homes(self.settings, &it.manifest);
            !self.goal.is_offline
                || homes
                    .iter()
                    .any(|it| fetch::local_path(fetch::url_of(it)).is_some())
        };
        let read = |folder| {
            Package::read(folder)
                .ok()?
                .filter(|it| it.manifest.name == name && it.manifest.id().is_some())
        };
        let on_disk = self.installed.find(name);
        // A copy in the project that has no download behind it is no source.
        let is_downloaded = |it: &Package| {
            it.manifest
                .id()
                .is_some_and(|it| self.settings.downloads.join(it).is_dir())
        };
        let mut all = Vec::from_iter(on_disk.iter().filter_map(|it| {
            read(&it.folder).filter(|package| it.origin == Origin::Linked || is_downloaded(package))
        }));
        for listed in index::versions(&self.settings.index, name)
            .into_iter()
            .filter(is_at_hand)
        {
            all.extend(Some(listed).filter(|new| {
                all.iter()
                    .all(|it| it.manifest.version != new.manifest.version)
            }));
        }
        let kept = self.kept(name);
        all.sort_by_cached_key(|it| {
            (
                !self.is_linked(it),
                kept.as_ref() != Some(&it.manifest.version),
                Reverse(it.manifest.version.clone()),
            )
        });
        all
    }

    pub fn choose(&self, root: &Package) -> Result<Vec<Package>, Diagnostic> {
        let is_urgent = |name: &str| match &self.goal.upgrade {
            Upgrade::Package(upgraded) => name == upgraded,
            _ => self.kept(name).is_some(),
        };
        let request = Request {
            root,
            versions: &|name| self.versions(name),
            is_urgent: &is_urgent,
            minds_base: true,
        };
        let chosen = resolve(&request).map_err(|needs| self.conflict(&needs))?;
        for Package { manifest, .. } in &chosen {
            let (name, kept) = (&manifest.name, self.lock.version(&manifest.name));
            if let Some(locked) = kept.filter(|it| {
                !self.goal.upgrades(name)
                    && self
                        .versions(name)
                        .iter()
                        .all(|known| known.manifest.version != **it)
            }) && root
                .manifest
                .dependencies
                .get(name)
                .is_none_or(|it| it.allows(locked))
            {
                let error = Diagnostic::error(format!(
                    "{} has `{name}` {locked}, which cannot be had",
                    lock::FILE
                ));
                return Err(self.with_offline_note(error.with_note(format!(
                    "`sprite-cc --upgrade {name}` moves to another version"
                ))));
            }
        }
        Ok(chosen)
    }

    fn with_offline_note(&self, mut error: Diagnostic) -> Diagnostic {
        error.notes.extend(
            self.goal
                .is_offline
                .then(|| "with --offline, only what is on disk can be installed".into()),
        );
        error
    }

    fn conflict(&self, needs: &[Need]) -> Diagnostic {
        let mut error = Diagnostic::error("no choice of versions meets all of these constraints");
        for need in needs {
            let (name, mut versions) = (
                &need.name,
                Vec::from_iter(
                    self.versions(&need.name)
                        .into_iter()
                        .map(|it| it.manifest.version),
                ),
            );
            versions.sort();
            let remark = match &versions[..] {
                _ if name == BASE => format!(", but this compiler has `{BASE}` {BASE_VERSION}"),
                [] if index::versions(&self.settings.index, name).is_empty() => {
                    error.message = format!("the index has no package `{name}`");
                    let known = index::names(&self.settings.index);
                    let owners = index::packages_with(self.settings, name);
                    let near = suggestion(name, known.iter().map(|it| &**it))
                        .or(sprite_source::did_you_mean(&owners));
                    near.map_or(String::new(), |it| format!("; {it}"))
                }
                [] => ", which has not been downloaded".into(),
                all if !all.iter().any(|it| need.constraint.allows(it)) => {
                    format!(
                        ", but there is only {}",
                        Vec::from_iter(all.iter().map(Version::to_string)).join(", ")
                    )
                }
                _ => String::new(),
            };
            error.notes.push(format!("{need}{remark}"));
        }
        self.with_offline_note(error)
    }
}
