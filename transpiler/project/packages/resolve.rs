//! Chooses one installed version of each package that a project needs, directly or not.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use super::Package;
use super::constraint::Constraint;
use super::installed::Installed;

/// The embedded library serves in its place.
const BASE: &str = "base";
/// Backtracking stops after this many choices.
const MOST_CHOICES: usize = 10_000;

#[derive(Clone)]
struct Need {
    by: String,
    name: String,
    constraint: Constraint,
}

#[derive(Clone)]
pub struct Unmet {
    need: Need,
    /// What is there instead.
    remark: String,
}

impl fmt::Display for Unmet {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Need {
            by,
            name,
            constraint,
        } = &self.need;
        write!(
            out,
            "the package `{by}` needs `{name}` {constraint}, {}",
            self.remark
        )
    }
}

fn needs_of(package: &Package) -> impl Iterator<Item = Need> {
    let dependencies = package.manifest.dependencies.iter();
    dependencies
        .filter(|(name, _)| *name != BASE)
        .map(|(name, constraint)| Need {
            by: package.manifest.name.clone(),
            name: name.clone(),
            constraint: constraint.clone(),
        })
}

struct Search<'a> {
    installed: &'a Installed,
    versions: BTreeMap<String, Vec<Result<Package, PathBuf>>>,
    /// Those of the root, and then those of each chosen package.
    needs: Vec<Need>,
    chosen: Vec<Package>,
    choices_left: usize,
}

/// The dependencies, the direct ones first. If no choice meets every need, those of the first choice
/// with the needs that it leaves.
pub fn resolve(root: &Package, installed: &Installed) -> (Vec<Package>, Vec<Unmet>) {
    let mut search = Search {
        installed,
        versions: BTreeMap::new(),
        needs: needs_of(root).collect(),
        chosen: vec![root.clone()],
        choices_left: MOST_CHOICES,
    };
    let unmet = if search.meet_from(0) {
        Vec::new()
    } else {
        search.meet_some()
    };
    (search.chosen.split_off(1), unmet)
}

impl Search<'_> {
    fn version_chosen(&self, need: &Need) -> Option<&semver::Version> {
        let mut manifests = self.chosen.iter().map(|it| &it.manifest);
        Some(&manifests.find(|it| it.name == need.name)?.version)
    }

    fn candidates(&mut self, need: &Need) -> Vec<Package> {
        let versions = self.versions.entry(need.name.clone());
        let versions = versions.or_insert_with(|| self.installed.versions(&need.name));
        let fits = |it: &&Package| {
            it.manifest.name == need.name && need.constraint.allows(&it.manifest.version)
        };
        versions.iter().flatten().filter(fits).cloned().collect()
    }

    fn choose(&mut self, package: Package) {
        self.needs.extend(needs_of(&package));
        self.chosen.push(package);
    }

    /// If this fails, it has changed nothing.
    fn meet_from(&mut self, index: usize) -> bool {
        let Some(need) = self.needs.get(index).cloned() else {
            return true;
        };
        if let Some(version) = self.version_chosen(&need) {
            return need.constraint.allows(version) && self.meet_from(index + 1);
        }
        let needs = self.needs.len();
        for package in self.candidates(&need) {
            let Some(left) = self.choices_left.checked_sub(1) else {
                break;
            };
            self.choices_left = left;
            self.choose(package);
            if self.meet_from(index + 1) {
                return true;
            }
            self.chosen.pop();
            self.needs.truncate(needs);
        }
        false
    }

    fn meet_some(&mut self) -> Vec<Unmet> {
        let (mut unmet, mut index) = (Vec::new(), 0);
        while let Some(need) = self.needs.get(index).cloned() {
            index += 1;
            let remark = match self.version_chosen(&need) {
                Some(version) if need.constraint.allows(version) => continue,
                Some(version) => format!("but another needs its version {version}"),
                None => match self.candidates(&need).into_iter().next() {
                    Some(package) => {
                        self.choose(package);
                        continue;
                    }
                    None => self.describe_installed(&need.name),
                },
            };
            unmet.push(Unmet { need, remark });
        }
        unmet
    }

    fn describe_installed(&self, name: &str) -> String {
        let describe = |it: &Result<Package, PathBuf>| match it {
            Ok(package) => package.manifest.version.to_string(),
            Err(folder) => format!("{}, whose package.json cannot be read", folder.display()),
        };
        match Vec::from_iter(self.versions[name].iter().map(describe)).join(", ") {
            others if others.is_empty() => "which is not installed".into(),
            others => format!("which is not installed; there is only {others}"),
        }
    }
}
