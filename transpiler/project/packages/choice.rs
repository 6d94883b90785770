//! Which of the installed packages a build uses.
//!
//! A module may need few of them, so a build goes on with the best that there is if no choice meets
//! every constraint.

use sprite_source::Diagnostic;

use super::installed::{Found, Installed, Origin};
use super::resolve::{BASE, Need, Request, resolve};
use super::{Lock, Package};

/// A constraint that the choice does not meet.
#[derive(Clone)]
pub struct Unmet {
    /// Whether a version is used all the same.
    pub is_conflict: bool,
    pub error: Diagnostic,
}

/// The direct dependencies come first.
pub fn choose(root: &Package, installed: &Installed, lock: &Lock) -> (Vec<Package>, Vec<Unmet>) {
    let versions = |name: &str| {
        let mut found = installed.find(name);
        found.sort_by_key(|it| {
            (
                it.origin != Origin::Linked,
                lock.version(name) != Some(&it.version),
            )
        });
        let packages = found
            .iter()
            .filter_map(|it| Package::read(&it.folder).ok()?);
        Vec::from_iter(packages.filter(|it| it.manifest.name == name))
    };
    let is_urgent = |name: &str| lock.version(name).is_some();
    // Many a package for an older `base` builds with ours.
    let attempt = |minds_base| {
        resolve(&Request {
            root,
            versions: &versions,
            is_urgent: &is_urgent,
            minds_base,
        })
        .ok()
    };
    match attempt(true).or_else(|| attempt(false)) {
        Some(chosen) => (chosen, Vec::new()),
        None => first_fit(root, installed, &versions),
    }
}

/// Gives each package the first version that fits the first constraint on it.
fn first_fit(
    root: &Package,
    installed: &Installed,
    versions: &dyn Fn(&str) -> Vec<Package>,
) -> (Vec<Package>, Vec<Unmet>) {
    // Each with the chain of constraints that has led to it.
    let (mut chosen, mut unmet) = (vec![(root.clone(), Vec::<Need>::new())], Vec::new());
    for position in 0.. {
        let Some((Package { manifest, .. }, way)) = chosen.get(position).cloned() else {
            break;
        };
        for (name, constraint) in manifest.dependencies.into_iter().filter(|it| it.0 != BASE) {
            let own = Vec::from_iter((position > 0).then(|| manifest.version.clone()));
            let need = Need {
                by: manifest.name.clone(),
                versions: own,
                name,
                constraint,
            };
            let fits = |it: &Package| need.constraint.allows(&it.manifest.version);
            let (remark, other_way) = match chosen.iter().find(|it| it.0.manifest.name == need.name)
            {
                Some((package, _)) if fits(package) => continue,
                Some((package, way)) => (
                    format!("but its version {} is used", package.manifest.version),
                    Some(way),
                ),
                None => match versions(&need.name).into_iter().find(fits) {
                    Some(package) => {
                        chosen.push((package, [way.clone(), vec![need]].concat()));
                        continue;
                    }
                    None => (what_is_installed(installed, &need.name), None),
                },
            };
            let mut error = Diagnostic::error(format!("the package {need}, {remark}"));
            error.notes.extend(
                way.iter()
                    .chain(other_way.into_iter().flatten())
                    .map(Need::to_string),
            );
            unmet.push(Unmet {
                is_conflict: other_way.is_some(),
                error,
            });
        }
    }
    (chosen.into_iter().skip(1).map(|it| it.0).collect(), unmet)
}

fn what_is_installed(installed: &Installed, name: &str) -> String {
    if let Some(Package { folder, manifest }) = installed.misnamed(name) {
        return format!(
            "which is in {}; that folder must be named `{name}-{}`",
            folder.display(),
            manifest.version
        );
    }
    let describe = |it: Found| match Package::read(&it.folder) {
        Ok(Some(package)) => package.manifest.version.to_string(),
        _ => format!("{}, whose package.json cannot be read", it.folder.display()),
    };
    match Vec::from_iter(installed.find(name).into_iter().map(describe)).join(", ") {
        others if others.is_empty() => "which is not installed".into(),
        others => format!("which is not installed; there is only {others}"),
    }
}
