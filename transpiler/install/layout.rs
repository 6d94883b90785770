//! Writes a project's `.cpm` as `cypm install` does, so that either tool can go on from the other's work.

use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};
use std::{env, fs, io};

use sprite_host::files::{self, cannot};
use sprite_host::platform;
use sprite_project::identity::{BASE_VERSION, NAME, VERSION};
use sprite_project::packages::installed::{COPIES, LINKS};
use sprite_project::packages::{LOAD_PATH_FILE, Package, config_module, manifest};
use sprite_source::Diagnostic;

use crate::{checksum, staging};

/// A dependency, with its folder among the downloads unless the user has linked it.
pub struct Placed {
    pub package: Package,
    pub id: String,
    pub is_linked: bool,
}

pub fn write(root: &Package, dependencies: &[Placed], downloads: &Path) -> Result<(), Diagnostic> {
    let top = files::openable(&root.folder);
    let top = std::path::absolute(top).map_err(cannot("read", top))?;
    let (links, copies, load_path) = (top.join(LINKS), top.join(COPIES), top.join(LOAD_PATH_FILE));
    // Without it both tools work the path out from the links, whenever this is cut short.
    if load_path.exists() {
        fs::remove_file(&load_path).map_err(cannot("remove", &load_path))?;
    }
    [&links, &copies]
        .into_iter()
        .for_each(|it| staging::clear(it));
    let is_needed = |path: &Path| dependencies.iter().any(|it| path.ends_with(&it.id));
    let downloads = files::real_path(downloads);
    for link in files::listing(&links).iter().filter(|it| it.is_symlink()) {
        // A link to the user's own folder stays, even while that is away.
        let target = fs::read_link(link)
            .map(|it| files::real_path(&links.join(it)))
            .unwrap_or_default();
        if target.starts_with(&downloads) && !is_needed(link) || is_needed(link) && !link.exists() {
            staging::remove(link)?;
            // A copy that has no link may be the only one there is.
            let copy = copies.join(link.file_name().unwrap_or_default());
            if copy.exists() {
                staging::remove(&copy)?;
            }
        }
    }
    let mut folders = Package {
        folder: top.clone(),
        ..root.clone()
    }
    .source_folders();
    for Placed { package, id, .. } in dependencies {
        let (link, copy) = (links.join(id), copies.join(id));
        if !link.exists() {
            fs::create_dir_all(&links).map_err(cannot("create", &links))?;
            // Windows allows links only to some users, and the copy is enough for us.
            let _ = platform::link_folder(&files::real_path(&package.folder), &link);
        }
        folders.extend(copy_package(package, copy)?.source_folders());
    }
    // The path leads to the copies, in which an edit of a linked package would not show.
    let path = env::join_paths(folders)
        .ok()
        .filter(|_| !dependencies.iter().any(|it| it.is_linked));
    if let Some(path) = path.as_ref().and_then(|it| it.to_str()) {
        let text = format!("{path}\n{NAME} {VERSION}\n{BASE_VERSION}\n");
        files::write(&load_path, text)?;
        // If this fails, `cypm` works the path out again.
        let _ = date_before(&top.join(manifest::FILE), &load_path);
    }
    Ok(())
}

/// `cypm` takes the load path only if it is of a later second than the manifest. Dating the load
/// path ahead instead would hide an edit that follows at once.
fn date_before(manifest: &Path, load_path: &Path) -> io::Result<()> {
    let second_of = |path: &Path| -> io::Result<u64> {
        let age = path.metadata()?.modified()?.duration_since(UNIX_EPOCH);
        Ok(age.map_err(io::Error::other)?.as_secs())
    };
    let second = second_of(load_path)?;
    if second_of(manifest)? == second {
        let just_before = UNIX_EPOCH + Duration::from_secs(second) - Duration::from_millis(1);
        let file = fs::File::options().write(true).open(manifest)?;
        file.set_modified(just_before)?;
    }
    Ok(())
}

fn copy_package(package: &Package, place: PathBuf) -> Result<Package, Diagnostic> {
    if files::same_file(&package.folder, &place) {
        return Ok(package.clone());
    }
    let scratch = staging::folder_in(files::folder_of(&place))?;
    let (new, copy) = (
        scratch.path().join("new"),
        Package {
            folder: place,
            ..package.clone()
        },
    );
    for (name, file) in checksum::content(&package.folder)? {
        let path = new.join(platform::text_from_bytes(name));
        fs::create_dir_all(files::folder_of(&path))
            .and_then(|()| fs::copy(&file, &path))
            .map_err(cannot("write", &path))?;
    }
    // The name comes from a stranger.
    let is_module = |name: &&String| {
        name.split('.').all(|it| {
            !it.is_empty()
                && it
                    .chars()
                    .all(|it| it.is_alphanumeric() || "_'".contains(it))
        })
    };
    if let Some(name) = package.manifest.config_module.as_ref().filter(is_module) {
        let module = config_module::generate(name, &copy, &[]);
        files::write(&new.join("src").join(module.file_name()), &*module.code)?;
    }
    if copy.folder.symlink_metadata().is_ok() {
        staging::remove(&copy.folder)?;
    }
    fs::rename(&new, &copy.folder).map_err(cannot("create", &copy.folder))?;
    Ok(copy)
}
