//! Brings the copy of the index up to date.
//!
//! It is changed a file at a time, and never replaced: the user may have added packages to it, with
//! `cypm add --package`. Any mix of old and new entries is an index too, so a kill does no harm.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::time::Duration;

use sprite_host::files::{self, cannot};
use sprite_project::packages::index::{self, DATED_FILE};
use sprite_project::packages::manifest::{self, Home};
use sprite_project::packages::{Package, Settings};
use sprite_source::Diagnostic;

use crate::fetch::{self, Fetcher};
use crate::staging;

/// The files in which `cypm` keeps what it has read of the index start so. It makes them again.
const DIGESTS: &str = "REPOSITORY_CACHE";

/// There is none if the index has never been downloaded.
pub fn age(settings: &Settings) -> Option<Duration> {
    let date = settings
        .index
        .join(DATED_FILE)
        .metadata()
        .and_then(|it| it.modified())
        .ok()?;
    Some(date.elapsed().unwrap_or_default())
}

pub fn update(settings: &Settings, fetcher: &Fetcher) -> Result<(), Diagnostic> {
    let mut error = Diagnostic::error("cannot get the index of packages");
    for url in &settings.index_urls {
        let home = match url.ends_with(".git") {
            true => Home::Git {
                url: url.clone(),
                revision: "HEAD".into(),
            },
            false => Home::Archive(url.clone()),
        };
        let scratch = staging::folder_in(&settings.downloads)?;
        match fetcher
            .fetch(&home, "the index", scratch.path())
            .map(|it| (entries(&it), it))
        {
            Ok((none, _)) if none.is_empty() => error
                .notes
                .push(format!("{}: it lists no package", fetch::shown(url))),
            Ok((new, folder)) => return take_over(settings, &new, &folder),
            Err(cause) => error.notes.push(cause),
        }
    }
    Err(error.with_note("PACKAGE_INDEX_URL in ~/.cpmrc can name another"))
}

fn entries(index: &Path) -> Vec<Package> {
    index::names(index)
        .iter()
        .flat_map(|it| index::versions(index, it))
        .collect()
}

fn take_over(settings: &Settings, new: &[Package], from: &Path) -> Result<(), Diagnostic> {
    let is_digest = |it: &Path| {
        it.file_name()
            .is_some_and(|it| it.as_encoded_bytes().starts_with(DIGESTS.as_bytes()))
    };
    for path in files::listing(&settings.index)
        .iter()
        .filter(|it| is_digest(it))
    {
        fs::remove_file(path).map_err(cannot("remove", path))?;
    }
    for entry in new {
        let (name, version) = (&entry.manifest.name, entry.manifest.version.to_string());
        let path = settings.index.join(name).join(version).join(manifest::FILE);
        let text = fs::read(entry.file()).map_err(cannot("read", &entry.file()))?;
        if fs::read(&path).ok().is_none_or(|old| old != text) {
            files::write(&path, text)?;
        }
    }
    // One that has been withdrawn goes, unless a project may be using it.
    let ids = BTreeSet::from_iter(new.iter().filter_map(|it| it.manifest.id()));
    for old in entries(&settings.index) {
        if old
            .manifest
            .id()
            .is_some_and(|it| !ids.contains(&it) && !settings.downloads.join(it).is_dir())
        {
            staging::remove(&old.folder)?;
        }
    }
    let about =
        fs::read(settings.index.join(DATED_FILE)).or_else(|_| fs::read(from.join(DATED_FILE)));
    files::write(&settings.index.join(DATED_FILE), about.unwrap_or_default())
}
