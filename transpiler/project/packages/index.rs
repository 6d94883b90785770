//! The copy of the index that is on disk: a file `NAME/VERSION/package.json` for each version.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

use sprite_host::files;

use super::{Package, Settings, is_name};
use crate::search::{Language, SearchPath};

/// `cypm` takes its date for that of the index, and without it the index for missing.
pub const DATED_FILE: &str = "README.md";

/// The newest first. An entry that cannot be read, or is not where it belongs, is left out.
pub fn versions(index: &Path, name: &str) -> Vec<Package> {
    let folders = is_name(name).then(|| files::listing(&index.join(name)));
    let read = |folder: PathBuf| {
        let package = Package::read(&folder).ok()??;
        let version = folder.file_name()?.to_str()?.parse().ok();
        let manifest = &package.manifest;
        (manifest.name == name
            && version.as_ref() == Some(&manifest.version)
            && manifest.id().is_some())
        .then_some(package)
    };
    let mut found = Vec::from_iter(folders.into_iter().flatten().filter_map(read));
    found.sort_by_key(|it| Reverse(it.manifest.version.clone()));
    found
}

pub fn names(index: &Path) -> Vec<String> {
    let folders = files::listing(index).into_iter().filter(|it| it.is_dir());
    folders
        .filter_map(|it| Some(it.file_name()?.to_str()?.into()))
        .collect()
}

/// The packages whose newest version has a module. One that lists no modules is known to have it only
/// if it has been downloaded.
pub fn packages_with(settings: &Settings, module: &str) -> Vec<String> {
    let has_it = |name: &String| {
        let Some(Package { manifest, .. }) = versions(&settings.index, name).into_iter().next()
        else {
            return false;
        };
        if !manifest.exported_modules.is_empty() {
            return manifest.exported_modules.iter().any(|it| it == module);
        }
        let folder = settings.downloads.join(manifest.id().unwrap_or_default());
        let sources = Package { folder, manifest }.source_folders();
        SearchPath::of_folders(sources, Language::Curry)
            .find(module)
            .is_some()
    };
    names(&settings.index).into_iter().filter(has_it).collect()
}
