//! The cache: folders named after a hash of everything that went into them.
//!
//! An entry is built in a scratch folder and renamed into place, and never changes afterwards, so
//! any number of compilers may share the cache. Locks only keep them from repeating each other's
//! work. A crash, a full disk or a tool that cleans folders may damage an entry's files, so it lists
//! them with a checksum, and is made again if they no longer match.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use sprite_source::Diagnostic;
use tempfile::TempDir;

use crate::files::{cannot, cause};
use crate::platform;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
/// How long an entry that nothing uses is kept.
const KEPT: Duration = DAY.saturating_mul(14);

/// The file with an entry's checksum, and then the paths of its other files, each ended by a NUL.
const CONTENTS: &str = "contents";
/// Part of every key, so that compilers that check entries differently do not replace each other's.
const LAYOUT: u32 = 2;

pub struct Cache {
    /// Holds nothing but entries, their locks and scratch folders.
    entries: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Cache, Diagnostic> {
        let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
        let under = |name, rest| variable(name).map(|folder| Path::new(&folder).join(rest));
        let preferred = (variable("SPRITE_CACHE").map(PathBuf::from))
            .or_else(|| under("XDG_CACHE_HOME", "sprite-cc"))
            .or_else(|| Some(platform::cache_home()?.join("sprite-cc")));
        if let Some(cache) = preferred.and_then(|root| Cache::at(&root).ok()) {
            return Ok(cache);
        }
        platform::private_temporary_folder()
            .and_then(|root| Cache::at(&root))
            .map_err(|error| {
                Diagnostic::error(format!("no folder can hold the cache: {}", cause(&error)))
                    .with_note("set SPRITE_CACHE to a folder that you can write to")
            })
    }

    fn at(root: &Path) -> io::Result<Cache> {
        let entries = path::absolute(root)?.join("entries");
        fs::create_dir_all(&entries)?;
        tempfile::tempfile_in(&entries)?;
        Ok(Cache { entries })
    }

    /// A place for a file that outlives the entries.
    pub fn lasting_file(&self, name: &str) -> PathBuf {
        self.entries.with_file_name(name)
    }

    pub fn scratch(&self) -> Result<TempDir, Diagnostic> {
        let scratch = TempDir::with_prefix_in("scratch-", &self.entries);
        scratch.map_err(cannot("write to the cache", &self.entries))
    }

    fn path(&self, kind: &str, key: impl Hash) -> PathBuf {
        let mut hasher = DefaultHasher::new();
        (env!("CARGO_PKG_VERSION"), LAYOUT, key).hash(&mut hasher);
        self.entries
            .join(format!("{kind}-{:016x}", hasher.finish()))
    }

    /// The folder for a key. If there is none yet, `fill` fills an empty one, which then moves.
    pub fn entry(
        &self,
        kind: &str,
        key: impl Hash,
        fill: impl FnOnce(&Path) -> Result<(), Diagnostic>,
    ) -> Result<PathBuf, Diagnostic> {
        let entry = self.path(kind, key);
        if !is_whole(&entry) {
            let lock_path = entry.with_extension("lock");
            let _lock = File::create(&lock_path).and_then(|file| file.lock().map(|()| file));
            let built = self.build(&entry, fill);
            let _ = fs::remove_file(lock_path);
            built?;
            self.prune();
        } else if age(&entry) > DAY {
            let _ = platform::open_folder(&entry)
                .and_then(|folder| folder.set_modified(SystemTime::now()));
        }
        Ok(entry)
    }

    fn build(
        &self,
        entry: &Path,
        fill: impl FnOnce(&Path) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        if is_whole(entry) {
            return Ok(());
        }
        let scratch = self.scratch()?;
        fill(scratch.path())?;
        write_contents(scratch.path()).map_err(cannot("write", entry))?;
        if entry.exists() && !is_whole(entry) {
            let _ = fs::rename(entry, self.scratch()?.path().join("broken"));
        }
        match fs::rename(scratch.path(), entry) {
            Err(error) if !is_whole(entry) => Err(cannot("write", entry)(error)),
            _ => Ok(()),
        }
    }

    /// Once a day, removes what has not been used for long. Failing to is harmless.
    fn prune(&self) {
        let stamp = self.lasting_file("last-pruned");
        if stamp.exists() && age(&stamp) < DAY {
            return;
        }
        let _ = fs::write(stamp, "\n");
        let Ok(bin) = self.scratch() else { return };
        for entry in fs::read_dir(&self.entries).into_iter().flatten().flatten() {
            if age(&entry.path()) > KEPT {
                let _ = fs::rename(entry.path(), bin.path().join(entry.file_name()));
            }
        }
    }
}

/// Adds the paths of the files under `root/folder`, from `root`, each ended by a NUL.
fn list_files(root: &Path, folder: &Path, list: &mut Vec<u8>) -> io::Result<()> {
    for entry in fs::read_dir(root.join(folder))? {
        let path = folder.join(entry?.file_name());
        if root.join(&path).is_dir() {
            list_files(root, &path, list)?;
        } else {
            list.extend(path.as_os_str().as_encoded_bytes().iter().chain(&[0]));
        }
    }
    Ok(())
}

fn checksum(entry: &Path, list: &[u8]) -> io::Result<[u8; 8]> {
    let mut hasher = DefaultHasher::new();
    list.hash(&mut hasher);
    for path in list.split(|&byte| byte == 0).filter(|it| !it.is_empty()) {
        let path = entry.join(platform::text_from_bytes(path.into()));
        let is_executable = platform::is_executable(&fs::metadata(&path)?);
        (is_executable, fs::read(path)?).hash(&mut hasher);
    }
    Ok(hasher.finish().to_le_bytes())
}

fn write_contents(entry: &Path) -> io::Result<()> {
    let mut list = Vec::new();
    list_files(entry, Path::new(""), &mut list)?;
    let contents = [&checksum(entry, &list)?[..], &list].concat();
    fs::write(entry.join(CONTENTS), contents)
}

fn is_whole(entry: &Path) -> bool {
    let contents = fs::read(entry.join(CONTENTS)).unwrap_or_default();
    (contents.split_first_chunk())
        .is_some_and(|(expected, list)| checksum(entry, list).is_ok_and(|it| it == *expected))
}

fn age(path: &Path) -> Duration {
    let modified = fs::metadata(path).and_then(|file| file.modified());
    modified
        .ok()
        .and_then(|time| time.elapsed().ok())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering};

    use super::*;

    #[test]
    fn an_entry_is_built_once_however_many_ask() {
        let root = TempDir::new().unwrap();
        let builds = AtomicUsize::new(0);
        let ask = || {
            let entry = Cache::at(root.path()).unwrap().entry("test", 1, |folder| {
                builds.fetch_add(1, Ordering::SeqCst);
                crate::files::write(&folder.join("file"), "whole")
            });
            assert_eq!(fs::read(entry.unwrap().join("file")).unwrap(), b"whole");
        };
        std::thread::scope(|scope| (0..8).for_each(|_| drop(scope.spawn(ask))));
        assert_eq!(builds.into_inner(), 1);
    }

    #[test]
    fn a_damaged_entry_is_built_again() {
        let root = TempDir::new().unwrap();
        let cache = Cache::at(root.path()).unwrap();
        let fill = |folder: &Path| crate::files::write(&folder.join("a/b"), "whole");
        let entry = cache.entry("test", 1, fill).unwrap();
        let damages: [fn(&Path) -> io::Result<()>; 4] = [
            |path| fs::remove_file(path),
            |path| fs::write(path, ""),
            |path| fs::write(path, "whale"),
            |path| fs::write(path, fs::read(path)?.split_last().unwrap().1),
        ];
        for file in ["a/b", CONTENTS].map(|it| entry.join(it)) {
            let whole = fs::read(&file).unwrap();
            for damage in damages {
                damage(&file).unwrap();
                cache.entry("test", 1, fill).unwrap();
                assert_eq!(fs::read(&file).unwrap(), whole);
            }
        }
        fs::remove_dir_all(&entry).unwrap();
        fs::write(&entry, "no folder").unwrap();
        assert!(cache.entry("test", 1, fill).unwrap().join("a/b").is_file());
    }

    #[test]
    fn a_failed_build_leaves_nothing() {
        let root = TempDir::new().unwrap();
        let cache = Cache::at(root.path()).unwrap();
        assert!(
            cache
                .entry("test", 1, |_| Err(Diagnostic::error("no")))
                .is_err()
        );
        assert_eq!(fs::read_dir(&cache.entries).unwrap().count(), 0);
    }

    #[test]
    fn only_what_was_unused_for_long_is_pruned() {
        let root = TempDir::new().unwrap();
        let cache = Cache::at(root.path()).unwrap();
        let entry = |key| cache.entry("test", key, |_| Ok(())).unwrap();
        let (unused, used) = (entry(1), entry(2));
        for path in [&unused, &used, &cache.lasting_file("last-pruned")] {
            let long_ago = SystemTime::now() - KEPT - DAY;
            File::open(path).unwrap().set_modified(long_ago).unwrap();
        }
        entry(2);
        entry(3);
        assert!(used.exists() && !unused.exists());
    }
}
