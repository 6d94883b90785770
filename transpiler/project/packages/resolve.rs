//! Chooses one version of each package that a project needs, directly or not.
//!
//! The search is PubGrub's, which learns from each conflict, and so can say which constraints admit no
//! choice. It takes a constraint as the set of the known versions that meet it.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::fmt;
use std::rc::Rc;

use pubgrub::{
    Dependencies, DependencyProvider, DerivationTree, External, PackageResolutionStatistics,
    PubGrubError, Ranges,
};

use super::{Constraint, Manifest, Package, Version};
use crate::identity::BASE_VERSION;

/// The embedded library serves in its place.
pub const BASE: &str = "base";

pub struct Request<'a> {
    pub root: &'a Package,
    /// Those of a package, the one to prefer first.
    pub versions: &'a dyn Fn(&str) -> Vec<Package>,
    /// The packages that get their preferred version before any other does.
    pub is_urgent: &'a dyn Fn(&str) -> bool,
    /// Whether to pass over a version that asks for another `base` than ours.
    pub minds_base: bool,
}

/// One link in a chain of constraints.
#[derive(Clone)]
pub struct Need {
    pub by: String,
    /// Those of `by` that have the constraint. There are none for the project itself.
    pub versions: Vec<Version>,
    pub name: String,
    pub constraint: Constraint,
}

impl fmt::Display for Need {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let versions = Vec::from_iter(self.versions.iter().map(|it| format!(" {it}")));
        write!(
            out,
            "`{}`{} needs `{}` {}",
            self.by,
            versions.join(","),
            self.name,
            self.constraint
        )
    }
}

pub fn fits_base(manifest: &Manifest) -> bool {
    let ours = BASE_VERSION.parse().expect("it is a version");
    manifest
        .dependencies
        .get(BASE)
        .is_none_or(|it| it.allows(&ours))
}

/// The dependencies, the direct ones first. The error has constraints that cannot all be met, from the
/// project's own on.
pub fn resolve(request: &Request) -> Result<Vec<Package>, Vec<Need>> {
    let (root, known) = (&request.root.manifest, RefCell::default());
    let provider = Provider { request, known };
    let chosen = match pubgrub::resolve(&provider, root.name.clone(), root.version.clone()) {
        Ok(chosen) => BTreeMap::from_iter(chosen),
        Err(PubGrubError::NoSolution(proof)) => return Err(provider.chain(&proof)),
        Err(_) => unreachable!("the provider cannot fail"),
    };
    let mut found = vec![request.root.clone()];
    for position in 0.. {
        let Some(needed) = found
            .get(position)
            .map(|it| it.manifest.dependencies.clone())
        else {
            break;
        };
        for name in needed.keys() {
            let new = chosen
                .get(name)
                .filter(|_| found.iter().all(|it| it.manifest.name != *name));
            found.extend(new.map(|it| provider.package(name, it)));
        }
    }
    Ok(found.split_off(1))
}

struct Provider<'a> {
    request: &'a Request<'a>,
    /// The versions of each package, in the order in which the packages were met.
    known: RefCell<Vec<(String, Rc<[Package]>)>>,
}

impl Provider<'_> {
    /// With the package's position among those that have been met.
    fn versions(&self, name: &str) -> (usize, Rc<[Package]>) {
        let (root, mut known) = (self.request.root, self.known.borrow_mut());
        let position = known
            .iter()
            .position(|it| it.0 == name)
            .unwrap_or(known.len());
        if position == known.len() {
            let versions = match root.manifest.name == name {
                true => vec![root.clone()],
                false => (self.request.versions)(name),
            };
            known.push((name.into(), versions.into()));
        }
        (position, known[position].1.clone())
    }

    fn package(&self, name: &str, version: &Version) -> Package {
        let versions = self.versions(name).1;
        let found = versions.iter().find(|it| it.manifest.version == *version);
        found.expect("it has been chosen from those").clone()
    }

    /// The constraints that the proof rests on.
    fn chain(&self, proof: &DerivationTree<String, Ranges<Version>, String>) -> Vec<Need> {
        let root = &self.request.root.manifest.name;
        let (mut needs, mut pending, mut seen) = (Vec::<Need>::new(), vec![proof], BTreeSet::new());
        while let Some(step) = pending.pop() {
            let (by, range, name) = match step {
                DerivationTree::Derived(it) if it.shared_id.is_none_or(|id| seen.insert(id)) => {
                    pending.extend([&*it.cause1, &*it.cause2]);
                    continue;
                }
                DerivationTree::External(
                    External::FromDependencyOf(by, range, name, _)
                    | External::Custom(by, range, name),
                ) => (by, range, name),
                _ => continue,
            };
            for Package { manifest, .. } in self
                .versions(by)
                .1
                .iter()
                .filter(|it| range.contains(&it.manifest.version))
            {
                let Some(constraint) = manifest.dependencies.get(name).cloned() else {
                    continue;
                };
                let is_same =
                    |it: &Need| (&it.by, &it.name, &it.constraint) == (by, name, &constraint);
                let position = needs.iter().position(is_same).unwrap_or(needs.len());
                if position == needs.len() {
                    needs.push(Need {
                        by: by.clone(),
                        versions: Vec::new(),
                        name: name.clone(),
                        constraint,
                    });
                }
                let versions = &mut needs[position].versions;
                versions.extend(
                    Some(manifest.version.clone())
                        .filter(|it| by != root && !versions.contains(it)),
                );
                versions.sort();
            }
        }
        needs.sort_by_cached_key(|it| {
            (
                self.versions(&it.by).0,
                it.name.clone(),
                it.versions.clone(),
            )
        });
        needs
    }
}

impl DependencyProvider for Provider<'_> {
    type P = String;
    type V = Version;
    type VS = Ranges<Version>;
    type Priority = (bool, Reverse<usize>);
    /// Why a version cannot be used: the package that it needs in vain.
    type M = String;
    type Err = Infallible;

    fn prioritize(
        &self,
        name: &String,
        _: &Self::VS,
        _: &PackageResolutionStatistics,
    ) -> Self::Priority {
        (
            (self.request.is_urgent)(name),
            Reverse(self.versions(name).0),
        )
    }

    fn choose_version(
        &self,
        name: &String,
        range: &Self::VS,
    ) -> Result<Option<Version>, Infallible> {
        let versions = self.versions(name).1;
        Ok(versions
            .iter()
            .map(|it| &it.manifest.version)
            .find(|it| range.contains(it))
            .cloned())
    }

    fn get_dependencies(
        &self,
        name: &String,
        version: &Version,
    ) -> Result<Dependencies<String, Self::VS, String>, Infallible> {
        let manifest = self.package(name, version).manifest;
        if self.request.minds_base
            && *name != self.request.root.manifest.name
            && !fits_base(&manifest)
        {
            return Ok(Dependencies::Unavailable(BASE.into()));
        }
        let allowed = |(name, constraint): (String, Constraint)| {
            let versions = self.versions(&name).1;
            let fitting = versions
                .iter()
                .map(|it| &it.manifest.version)
                .filter(|it| constraint.allows(it));
            (
                name,
                fitting.fold(Ranges::empty(), |all, it| {
                    all.union(&Ranges::singleton(it.clone()))
                }),
            )
        };
        let needs = manifest
            .dependencies
            .into_iter()
            .filter(|it| it.0 != BASE && it.0 != *name);
        Ok(Dependencies::Available(needs.map(allowed).collect()))
    }
}
