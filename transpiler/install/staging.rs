//! Folders that are filled out of sight, and then moved into place.

use std::fs;
use std::path::Path;

use sprite_host::files::{self, cannot};
use sprite_source::Diagnostic;
use tempfile::TempDir;

/// `cypm` passes over names that start with a dot.
const PREFIX: &str = ".sprite-staging-";

/// A new folder inside `parent`, so that what is made in it can be renamed there. It goes when dropped.
pub fn folder_in(parent: &Path) -> Result<TempDir, Diagnostic> {
    let parent = files::openable(parent);
    fs::create_dir_all(parent).map_err(cannot("create", parent))?;
    tempfile::Builder::new()
        .prefix(PREFIX)
        .tempdir_in(parent)
        .map_err(cannot("write to", parent))
}

/// Removes what a killed process has left. Nobody else may be installing.
pub fn clear(parent: &Path) {
    let is_staged = |it: &Path| {
        it.file_name()
            .is_some_and(|it| it.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
    };
    for path in files::listing(parent).iter().filter(|it| is_staged(it)) {
        let _ = fs::remove_dir_all(path);
    }
}

/// A folder or a link goes at once, and is taken apart out of sight.
pub fn remove(path: &Path) -> Result<(), Diagnostic> {
    let bin = folder_in(files::folder_of(path))?;
    fs::rename(path, bin.path().join("old")).map_err(cannot("remove", path))
}
