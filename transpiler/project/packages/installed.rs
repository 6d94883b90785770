//! The packages that are on disk, each in a folder `NAME-VERSION`.
//!
//! | place | holds |
//! |---|---|
//! | the downloads, `~/.cpm/packages` | each version that any project has needed |
//! | a project's `.cpm/package_cache` | links to those that it uses, or to a folder of the user's (`cypm link`) |
//! | a project's `.cpm/packages` | copies of what the links lead to |

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use sprite_host::files;

use super::{Package, Version};

pub const LINKS: &str = ".cpm/package_cache";
pub const COPIES: &str = ".cpm/packages";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// The user has put it among the links, to work on it or to change it.
    Linked,
    /// The project has a link to the download.
    Pinned,
    Copied,
    Downloaded,
}

pub struct Found {
    pub origin: Origin,
    pub version: Version,
    pub folder: PathBuf,
}

pub struct Installed {
    links: Vec<PathBuf>,
    copies: Vec<PathBuf>,
    downloads: Vec<PathBuf>,
}

impl Installed {
    pub fn new(project: &Path, downloads: Option<&Path>) -> Installed {
        Installed {
            links: files::listing(&project.join(LINKS)),
            copies: files::listing(&project.join(COPIES)),
            downloads: downloads.map_or(Vec::new(), files::listing),
        }
    }

    /// Each version of a package once, by its origin and then the newest first.
    pub fn find(&self, name: &str) -> Vec<Found> {
        let within = |place: &[PathBuf], origin| {
            let found = |folder: &PathBuf| {
                let rest = folder.file_name()?.to_str()?.strip_prefix(name)?;
                let version = rest
                    .strip_prefix('-')?
                    .parse()
                    .ok()
                    .filter(|_| folder.is_dir())?;
                Some(Found {
                    origin,
                    version,
                    folder: folder.clone(),
                })
            };
            Vec::from_iter(place.iter().filter_map(found))
        };
        let (copies, downloads) = (
            within(&self.copies, Origin::Copied),
            within(&self.downloads, Origin::Downloaded),
        );
        let mut all = within(&self.links, Origin::Linked);
        for link in all.iter_mut().filter(|link| {
            downloads
                .iter()
                .any(|it| files::same_file(&it.folder, &link.folder))
        }) {
            link.origin = Origin::Pinned;
            // Only the copy has its `configModule`.
            if let Some(copy) = copies.iter().find(|it| it.version == link.version) {
                link.folder.clone_from(&copy.folder);
            }
        }
        for found in copies.into_iter().chain(downloads) {
            all.extend(Some(found).filter(|new| all.iter().all(|it| it.version != new.version)));
        }
        all.sort_by_key(|it| (it.origin, Reverse(it.version.clone())));
        all
    }

    pub fn is_linked(&self, name: &str, version: &Version) -> bool {
        self.find(name)
            .iter()
            .any(|it| it.origin == Origin::Linked && it.version == *version)
    }

    /// A folder that holds the package, but does not have its name.
    pub fn misnamed(&self, name: &str) -> Option<Package> {
        let named = self.find(name);
        let all = self.links.iter().chain(&self.copies).chain(&self.downloads);
        let packages = all.filter_map(|it| Package::read(it).ok()?);
        let mut packages = packages.filter(|it| {
            it.manifest.name == name
                && !it
                    .folder
                    .file_name()
                    .is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        });
        packages.find(|package| {
            named
                .iter()
                .all(|it| it.version != package.manifest.version)
        })
    }
}
