//! Where `cypm` puts packages: each in a folder `NAME-VERSION`.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use semver::Version;
use sprite_host::{files, platform};

use super::Package;

/// The folder of all downloads, which `~/.cpmrc` may move.
fn downloads() -> Option<PathBuf> {
    let home = platform::home()?;
    let settings = files::read(&home.join(".cpmrc"))
        .map(|it| it.text)
        .unwrap_or_default();
    let named = settings
        .lines()
        .filter_map(|line| line.split_once('='))
        .find(|(key, _)| {
            key.trim()
                .replace('_', "")
                .eq_ignore_ascii_case("PACKAGEINSTALLPATH")
        });
    Some(match named {
        Some((_, path)) => path.trim().replace("$HOME", &home.to_string_lossy()).into(),
        None => home.join(".cpm/packages"),
    })
}

/// The packages' folders in each place, the places in the order of preference.
pub struct Installed(Vec<Vec<PathBuf>>);

impl Installed {
    pub fn new(project: &Path) -> Installed {
        // `cypm link` puts a package among the second before it gets to the first.
        let own = [".cpm/packages", ".cpm/package_cache"].map(|it| project.join(it));
        Installed(
            own.into_iter()
                .chain(downloads())
                .map(|it| files::listing(&it))
                .collect(),
        )
    }

    /// Each version of a package once: the project's before the downloads, and the newest first.
    pub fn versions(&self, name: &str) -> Vec<Result<Package, PathBuf>> {
        let mut found: Vec<(Version, &PathBuf)> = Vec::new();
        for place in &self.0 {
            let version = |folder: &PathBuf| {
                let rest = folder.file_name()?.to_str()?.strip_prefix(name)?;
                Version::parse(rest.strip_prefix('-')?).ok()
            };
            let mut here = Vec::from_iter(place.iter().filter_map(|it| Some((version(it)?, it))));
            here.retain(|(version, _)| found.iter().all(|(known, _)| known != version));
            here.sort_by_key(|(version, _)| Reverse(version.clone()));
            found.extend(here);
        }
        let read =
            |(_, folder): (_, &PathBuf)| Package::read(folder).ok().flatten().ok_or(folder.clone());
        found.into_iter().map(read).collect()
    }
}
