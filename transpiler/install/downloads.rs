//! Puts a package among the downloads, where it appears whole or not at all.

use std::fs;
use std::path::{Path, PathBuf};

use sprite_host::files::{self, cannot};
use sprite_project::packages::manifest::{self, Home};
use sprite_project::packages::{Manifest, Package, Settings, lock};
use sprite_source::Diagnostic;

use crate::fetch::{self, Fetcher};
use crate::{checksum, staging};

/// Where it can be had, in the order in which to try.
pub fn homes(settings: &Settings, manifest: &Manifest) -> Vec<Home> {
    let escaped = |it: char| match it.is_ascii_alphanumeric() || "-_.".contains(it) {
        true => it.to_string(),
        false => format!("%{:02X}", u32::from(it)),
    };
    let name = String::from_iter(manifest.id().unwrap_or_default().chars().map(escaped));
    let archive =
        |url: &String| Home::Archive(format!("{}/{name}.tar.gz", url.trim_end_matches('/')));
    settings
        .archive_urls
        .iter()
        .map(archive)
        .chain(manifest.home())
        .collect()
}

pub struct Download<'a> {
    /// The index's.
    pub manifest: &'a Manifest,
    pub id: &'a str,
    /// The checksum of the lock file, if that has this version.
    pub locked: Option<&'a str>,
}

impl Download<'_> {
    /// Gives the checksum. `what` names it in the progress.
    pub fn provide(
        &self,
        settings: &Settings,
        fetcher: &Fetcher,
        what: &str,
    ) -> Result<String, Diagnostic> {
        let (id, place) = (self.id, settings.downloads.join(self.id));
        if place.is_dir() {
            let advice = format!(
                "if it has been changed by accident, remove {} and install again",
                place.display()
            );
            return self
                .verified(&place, "on disk")
                .map_err(|it| it.with_note(advice));
        }
        let mut error = Diagnostic::error(format!("cannot download `{id}`"));
        for home in homes(settings, self.manifest) {
            let scratch = staging::folder_in(&settings.downloads)?;
            let from = fetch::shown(fetch::url_of(&home));
            match fetcher
                .fetch(&home, what, scratch.path())
                .map(|it| self.top(it))
            {
                Ok(Some(top)) => {
                    let sum = self.verified(&top, &format!("at {from}"))?;
                    // `cypm` does not wait for us, and may have been quicker.
                    return match fs::rename(&top, &place) {
                        Err(_) if place.is_dir() => self.verified(&place, "on disk"),
                        moved => moved.map(|()| sum).map_err(cannot("create", &place)),
                    };
                }
                Ok(None) => error.notes.push(format!(
                    "{from}: it has no package.json of that name and version"
                )),
                Err(cause) => error.notes.push(cause),
            }
        }
        Err(error)
    }

    /// The package's folder among the files, which may have one around it.
    fn top(&self, files: PathBuf) -> Option<PathBuf> {
        let top = match &files::listing(&files)[..] {
            [only] if !files.join(manifest::FILE).exists() => only.clone(),
            _ => files,
        };
        let found = Package::read(&top).ok()??;
        (found.manifest.id()? == self.id).then_some(top)
    }

    fn verified(&self, folder: &Path, place: &str) -> Result<String, Diagnostic> {
        let sum = checksum::of_package(folder)?;
        let Some(locked) = self.locked.filter(|it| !it.eq_ignore_ascii_case(&sum)) else {
            return Ok(sum);
        };
        Err(Diagnostic::error(format!(
            "the content of `{}` {place} is not what {} has recorded",
            self.id,
            lock::FILE
        ))
        .with_note(format!("its SHA-256 is {sum}\nand should be  {locked}"))
        .with_note(format!(
            "if you trust it as it is now, take the line of `{}` out of {}",
            self.manifest.name,
            lock::FILE
        )))
    }
}
