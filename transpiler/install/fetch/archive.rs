//! Unpacks a tar or a zip archive from a stranger.
//!
//! Only files and folders are ever made: a link becomes a copy of what it leads to, once all else is there.
//! So no name can be led out of the folder by an earlier entry, and the result is the same on every system.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Component, Path, PathBuf};

use flate2::read::MultiGzDecoder;
use sprite_host::{files, platform};
use tar::EntryType;

use super::Failure::{self, Lasting, Passing};

/// Of an archive, packed or unpacked.
pub const MOST_BYTES: u64 = 256 << 20;
const MOST_ENTRIES: usize = 100_000;
/// That of Linux.
const LONGEST_LINK: u64 = 4096;

pub fn too_large() -> Failure {
    Lasting(format!(
        "it is refused, since it holds more than {} MB or {MOST_ENTRIES} files",
        MOST_BYTES >> 20
    ))
}

/// A download that was cut may show only so.
fn damaged(error: impl std::fmt::Display) -> Failure {
    Passing(format!("it is no archive, or a damaged one ({error})"))
}

pub fn unpack(archive: &Path, folder: &Path) -> Result<(), Failure> {
    let (mut file, mut start) = (File::open(archive)?, [0; 4]);
    file.read_exact(&mut start)
        .and_then(|()| file.rewind())
        .map_err(damaged)?;
    fs::create_dir_all(folder)?;
    let mut unpacker = Unpacker {
        top: folder,
        bytes_left: MOST_BYTES,
        entries_left: MOST_ENTRIES,
        links: Vec::new(),
    };
    match start {
        [0x1f, 0x8b, ..] => unpacker.tar(MultiGzDecoder::new(file))?,
        [b'P', b'K', 3, 4] => unpacker.zip(file)?,
        _ => unpacker.tar(file)?,
    }
    unpacker.copy_links()
}

struct Unpacker<'a> {
    top: &'a Path,
    bytes_left: u64,
    entries_left: usize,
    /// Each from the top, with what it leads to.
    links: Vec<(PathBuf, PathBuf)>,
}

/// The path that `name` leads to from `base`, unless that is outside the top. Both are from the top.
fn within(base: &Path, name: &Path) -> Option<PathBuf> {
    let mut path = base.to_owned();
    for part in name.components() {
        match part {
            // Windows takes these for a separator, and for a drive or a stream.
            Component::Normal(it)
                if !it.as_encoded_bytes().iter().any(|it| b"\\:".contains(it)) =>
            {
                path.push(it)
            }
            Component::CurDir => {}
            Component::ParentDir if path.pop() => {}
            _ => return None,
        }
    }
    Some(path)
}

impl Unpacker<'_> {
    fn tar(&mut self, stream: impl Read) -> Result<(), Failure> {
        // Headers and long names count too.
        let mut archive = tar::Archive::new(stream.take(2 * MOST_BYTES));
        for entry in archive.entries().map_err(damaged)? {
            let mut entry = entry.map_err(damaged)?;
            let (name, size) = (entry.path().map_err(damaged)?.into_owned(), entry.size());
            let is_executable = entry.header().mode().is_ok_and(|it| it & 0o100 != 0);
            let target = entry
                .link_name()
                .map_err(damaged)?
                .unwrap_or_default()
                .into_owned();
            match entry.header().entry_type() {
                EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => {
                    self.file(&name, size, is_executable, &mut entry)?
                }
                EntryType::Directory => self.folder(&name)?,
                EntryType::Symlink => self.link(&name, &target, true)?,
                EntryType::Link => self.link(&name, &target, false)?,
                _ => _ = self.place(Path::new(""))?,
            }
        }
        // Only its end has gzip's checksum.
        let mut rest = archive.into_inner();
        io::copy(&mut rest, &mut io::sink()).map_err(damaged)?;
        if rest.limit() == 0 {
            Err(too_large())
        } else {
            Ok(())
        }
    }

    fn zip(&mut self, file: File) -> Result<(), Failure> {
        let mut archive = zip::ZipArchive::new(file).map_err(damaged)?;
        for position in 0..archive.len() {
            let mut entry = archive.by_index(position).map_err(damaged)?;
            let name = PathBuf::from(platform::text_from_bytes(entry.name_raw().into()));
            if entry.is_dir() {
                self.folder(&name)?;
            } else if entry.is_symlink() {
                let mut target = String::new();
                entry
                    .by_ref()
                    .take(LONGEST_LINK)
                    .read_to_string(&mut target)
                    .map_err(damaged)?;
                self.link(&name, target.as_ref(), true)?;
            } else {
                let is_executable = entry.unix_mode().is_some_and(|it| it & 0o100 != 0);
                self.file(&name, entry.size(), is_executable, &mut entry)?;
            }
        }
        Ok(())
    }

    /// Counts an entry, and gives its path from the top.
    fn place(&mut self, name: &Path) -> Result<PathBuf, Failure> {
        self.entries_left = self.entries_left.checked_sub(1).ok_or_else(too_large)?;
        within(Path::new(""), name).ok_or_else(|| {
            Lasting(format!(
                "it is refused, since its entry `{}` would lie outside its folder",
                name.display()
            ))
        })
    }

    fn folder(&mut self, name: &Path) -> Result<(), Failure> {
        Ok(fs::create_dir_all(self.top.join(self.place(name)?))?)
    }

    /// `size` is what the archive claims.
    fn file(
        &mut self,
        name: &Path,
        size: u64,
        is_executable: bool,
        content: &mut dyn Read,
    ) -> Result<(), Failure> {
        let path = self.top.join(self.place(name)?);
        self.bytes_left = self.bytes_left.checked_sub(size).ok_or_else(too_large)?;
        let mut bytes = Vec::new();
        content
            .take(size + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        if bytes.len() as u64 != size {
            return Err(damaged(format!(
                "`{}` does not have its stated size",
                name.display()
            )));
        }
        fs::create_dir_all(files::folder_of(&path))?;
        let kind = if is_executable {
            files::Kind::Executable
        } else {
            files::Kind::Text
        };
        let written = files::Pending::new(&path, &bytes, kind).and_then(files::Pending::commit);
        written.map_err(|it| Lasting(it.message))
    }

    /// One that leads to nothing, or to a folder around it, is left out.
    fn link(&mut self, name: &Path, target: &Path, is_symbolic: bool) -> Result<(), Failure> {
        let path = self.place(name)?;
        let base = path
            .parent()
            .filter(|_| is_symbolic)
            .unwrap_or(Path::new(""));
        let outside = || {
            Lasting(format!(
                "it is refused, since its link `{}` leads outside its folder",
                name.display()
            ))
        };
        let target = within(base, target).ok_or_else(outside)?;
        self.links
            .extend((!path.starts_with(&target)).then_some((path, target)));
        Ok(())
    }

    /// A link may lead to another, or to a folder that has some. So each waits for those.
    fn copy_links(&mut self) -> Result<(), Failure> {
        const MOST_ROUNDS: usize = 8;
        for _ in 0..MOST_ROUNDS {
            let waiting = BTreeSet::from_iter(self.links.iter().map(|it| it.0.clone()));
            for (path, target) in std::mem::take(&mut self.links) {
                let has_links = waiting
                    .range(target.clone()..)
                    .next()
                    .is_some_and(|it| it.starts_with(&target));
                match self.top.join(&target).exists() && !has_links {
                    true => self.copy(&target, &path)?,
                    false => self.links.push((path, target)),
                }
            }
        }
        Ok(())
    }

    fn copy(&mut self, from: &Path, to: &Path) -> Result<(), Failure> {
        let source = self.top.join(from);
        if source.is_file() {
            let about = source.metadata()?;
            let is_executable = platform::is_executable(&about);
            return self.file(to, about.len(), is_executable, &mut File::open(&source)?);
        }
        let inner = files::listing(&source);
        self.folder(to)?;
        let mut names = inner.iter().filter_map(|it| it.file_name());
        names.try_for_each(|it| self.copy(&from.join(it), &to.join(it)))
    }
}
