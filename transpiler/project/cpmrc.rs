//! `~/.cpmrc`: where `cypm` gets packages from, and where it keeps them.

use std::path::{Path, PathBuf};

use sprite_host::{files, platform};

use crate::identity;

const PUBLIC_ARCHIVES: &str = "https://cpm.curry-lang.org/PACKAGES";
const HOME_PACKAGE: &str = "-homepackage";

#[derive(Clone)]
pub struct Settings {
    /// Each an archive or a git repository. The first that can be had counts.
    pub index_urls: Vec<String>,
    /// Folders of archives `NAME-VERSION.tar.gz`.
    pub archive_urls: Vec<String>,
    /// It holds `NAME/VERSION/package.json`.
    pub index: PathBuf,
    /// It holds `NAME-VERSION/`.
    pub downloads: PathBuf,
    /// For the executables of packages, such as `currypp`.
    pub programs: PathBuf,
    /// What stands in for a project outside any. It need not exist.
    pub home_package: PathBuf,
    /// Where other compilers have theirs, unless the file names one.
    home_packages: Option<PathBuf>,
}

impl Settings {
    /// There are none without a home folder.
    pub fn read() -> Option<Settings> {
        let home = platform::home()?;
        let text = files::read(&home.join(".cpmrc")).map(|it| it.text);
        Some(Settings::of(&text.unwrap_or_default(), &home))
    }

    fn of(text: &str, home: &Path) -> Settings {
        let value = |key: &str| {
            let mut pairs = text.lines().filter_map(|line| line.split_once('='));
            let found = pairs.rfind(|it| it.0.trim().replace('_', "").eq_ignore_ascii_case(key))?;
            Some(found.1.trim()).filter(|it| !it.is_empty())
        };
        let urls = |key, default: String| match value(key) {
            Some(several) => several.split('|').map(|it| it.trim().into()).collect(),
            None => vec![default],
        };
        let path = |key| {
            let named = value(key)?.replace("$HOME", &home.to_string_lossy());
            Some(
                named
                    .strip_prefix("~/")
                    .map_or(PathBuf::from(&named), |it| home.join(it)),
            )
        };
        let (root, named_home) = (home.join(".cpm"), path("HOMEPACKAGEPATH"));
        let ours = format!(
            "{}-{}{HOME_PACKAGE}",
            identity::NAME,
            identity::VERSION.replace('.', "_")
        );
        Settings {
            index_urls: urls("PACKAGEINDEXURL", format!("{PUBLIC_ARCHIVES}/INDEX.tar.gz")),
            archive_urls: urls("PACKAGETARFILESURL", PUBLIC_ARCHIVES.into()),
            index: path("REPOSITORYPATH").unwrap_or(root.join("index")),
            downloads: path("PACKAGEINSTALLPATH").unwrap_or(root.join("packages")),
            programs: path("BININSTALLPATH").unwrap_or(root.join("bin")),
            home_packages: named_home.is_none().then(|| root.clone()),
            home_package: named_home.unwrap_or(root.join(ours)),
        }
    }

    /// Ours, or else the one that was changed last: the user's `cypm` may be another compiler's.
    /// `manifest` is the file that makes a folder a package.
    pub(crate) fn find_home_package(&self, manifest: &str) -> Option<PathBuf> {
        let changed = |folder: &PathBuf| {
            folder
                .join(manifest)
                .metadata()
                .and_then(|it| it.modified())
                .ok()
        };
        let others = self.home_packages.iter().flat_map(|it| files::listing(it));
        let others = others
            .filter(|it| it.to_string_lossy().ends_with(HOME_PACKAGE) && changed(it).is_some());
        let ours = Some(self.home_package.clone()).filter(|it| changed(it).is_some());
        ours.or_else(|| others.max_by_key(changed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_line_of_a_key_counts_in_any_spelling() {
        let text = "PACKAGE_INDEX_URL=a\npackageIndexUrl = b?x=1 | c\n# REPOSITORY_PATH=no\nPACKAGE_INSTALL_PATH=$HOME/p";
        let settings = Settings::of(text, Path::new("/h"));
        assert_eq!(settings.index_urls, ["b?x=1", "c"]);
        assert_eq!(settings.index, Path::new("/h/.cpm/index"));
        assert_eq!(settings.downloads, Path::new("/h/p"));
    }
}
