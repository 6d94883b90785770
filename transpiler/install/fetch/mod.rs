//! Gets the files at a URL into a folder: those of an archive, or of a commit in a git repository.

mod archive;
mod git;
mod http;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use sprite_host::{Reporter, file_url, files};
use sprite_project::packages::manifest::Home;

/// How long to wait before each further try.
const PAUSES: [Duration; 2] = [Duration::from_millis(250), Duration::from_secs(1)];

/// Why the files could not be had, as a clause.
pub enum Failure {
    /// Another try may go better.
    Passing(String),
    Lasting(String),
}

/// An error in writing is the disk's, and lasts.
impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::Lasting(files::cause(&error))
    }
}

pub struct Fetcher<'a> {
    pub reporter: &'a dyn Reporter,
    pub is_offline: bool,
}

/// The file or the folder that a URL names, if it needs no network.
pub fn local_path(url: &str) -> Option<PathBuf> {
    file_url::to_path(url).or_else(|| Some(PathBuf::from(url)).filter(|it| it.is_absolute()))
}

pub fn url_of(home: &Home) -> &str {
    let (Home::Archive(url) | Home::Git { url, .. }) = home;
    url
}

/// Without a password that it may hold.
pub fn shown(url: &str) -> String {
    let (scheme, rest) = url.split_once("://").unwrap_or(("", url));
    let host = &rest[..rest.find('/').unwrap_or(rest.len())];
    match host.rfind('@').filter(|_| !scheme.is_empty()) {
        Some(end) => format!("{scheme}://{}", &rest[end + 1..]),
        None => url.into(),
    }
}

impl Fetcher<'_> {
    /// Gives the folder of the files, which it makes in `scratch`. `what` names them in the progress.
    /// The error is a line that says what has come of the URL.
    pub fn fetch(&self, home: &Home, what: &str, scratch: &Path) -> Result<PathBuf, String> {
        let (url, folder, mut pauses) = (url_of(home), scratch.join("files"), PAUSES.iter());
        if self.is_offline && local_path(url).is_none() {
            return Err(format!("{}: --offline forbids the network", shown(url)));
        }
        loop {
            let _ = fs::remove_dir_all(&folder);
            self.reporter.stage(&format!("downloading {what}"));
            let cause = match self.try_once(home, what, scratch, &folder) {
                Ok(()) => return Ok(folder),
                Err(Failure::Passing(_))
                    if local_path(url).is_none()
                        && let Some(&pause) = pauses.next() =>
                {
                    sleep(pause);
                    continue;
                }
                Err(Failure::Passing(cause)) if local_path(url).is_none() => {
                    format!("{cause}, on the last of {} tries", PAUSES.len() + 1)
                }
                Err(Failure::Passing(cause) | Failure::Lasting(cause)) => cause,
            };
            return Err(format!("{}: {cause}", shown(url)));
        }
    }

    fn try_once(
        &self,
        home: &Home,
        what: &str,
        scratch: &Path,
        folder: &Path,
    ) -> Result<(), Failure> {
        let saved = scratch.join("archive");
        let file = match home {
            Home::Archive(url) if let Some(path) = local_path(url) => path,
            Home::Archive(url) => {
                let progress = |bytes: u64| {
                    self.reporter
                        .stage(&format!("downloading {what}: {} KB", bytes / 1024))
                };
                http::download(url, File::create(&saved)?, &progress).map(|()| saved)?
            }
            Home::Git { url, revision } => {
                git::archive(self.reporter, url, revision, scratch, &saved).map(|()| saved)?
            }
        };
        archive::unpack(&file, folder)
    }
}

/// For how long a server may say nothing.
fn patience() -> Duration {
    let seconds = std::env::var("SPRITE_NETWORK_TIMEOUT")
        .ok()
        .and_then(|it| it.parse().ok());
    let named = seconds.and_then(|it| Duration::try_from_secs_f64(it).ok());
    named
        .filter(|it| !it.is_zero())
        .unwrap_or(Duration::from_secs(30))
}
