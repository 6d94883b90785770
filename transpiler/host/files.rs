//! Reading inputs, and writing outputs so that a failure leaves the old ones whole.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use sprite_source::{Diagnostic, Source};

use crate::platform;

/// For `map_err`: "cannot VERB PATH: cause".
pub fn cannot<'a>(verb: &'a str, path: &'a Path) -> impl Fn(io::Error) -> Diagnostic + 'a {
    move |error| {
        Diagnostic::error(format!(
            "cannot {verb} {}: {}",
            path.display(),
            cause(&error)
        ))
    }
}

/// The system's words for an error, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error")
        .next()
        .unwrap_or_default()
        .to_owned()
}

pub fn read(path: &Path) -> Result<Source, Diagnostic> {
    read_with(path, sprite_source::decode)
}

pub fn read_c(path: &Path) -> Result<Source, Diagnostic> {
    read_with(path, sprite_source::decode_c)
}

pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    fs::read(path).map_err(cannot("read", path))
}

fn read_with(path: &Path, decode: fn(&[u8]) -> String) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let failed = cannot("read", path);
    let file = File::open(path).map_err(&failed)?;
    sprite_source::check_size(&name, file.metadata().map_err(&failed)?.len())?;
    let mut bytes = Vec::new();
    // A pipe or a device has no size to check beforehand.
    let mut file = file.take(sprite_source::MAX_FILE_SIZE + 1);
    file.read_to_end(&mut bytes).map_err(&failed)?;
    sprite_source::check_size(&name, bytes.len() as u64)?;
    Ok(Source::new(name, decode(&bytes)))
}

pub fn first_line(path: &Path) -> io::Result<String> {
    let mut line = Vec::new();
    BufReader::new(File::open(path)?.take(sprite_source::MAX_FILE_SIZE))
        .read_until(b'\n', &mut line)?;
    Ok(sprite_source::decode(&line))
}

/// The folder that holds a path, in a form that can be opened.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}

/// The file that writing to a path would make or replace, through any symbolic links.
fn destination(path: &Path) -> PathBuf {
    /// As many as Linux follows, so that a cycle ends.
    const MOST_LINKS: usize = 40;
    let target = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let links = std::iter::successors(Some(path.to_owned()), target);
    let last = links.take(MOST_LINKS).last().unwrap_or_default();
    match (canonical(folder_of(&last)), last.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => last,
    }
}

/// As `Path::canonicalize`, but without the `\\?\` of Windows, which users and other programs do not expect.
pub fn canonical(path: &Path) -> io::Result<PathBuf> {
    dunce::canonicalize(path)
}

/// The one name of a file, which need not exist. Where names ignore case, only the system can tell it.
pub fn real_path(path: &Path) -> PathBuf {
    canonical(path).unwrap_or_else(|_| destination(path))
}

pub fn same_file(first: &Path, second: &Path) -> bool {
    real_path(first) == real_path(second)
}

/// An output that is complete, but not yet in its place.
pub struct Pending {
    path: PathBuf,
    content: Content,
}

enum Content {
    Temporary(tempfile::TempPath),
    /// For `-`, a device or a pipe, which must be written and not replaced.
    Stream(Vec<u8>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Executable,
}

impl Pending {
    /// A file that is replaced keeps its permissions.
    pub fn new(path: &Path, bytes: &[u8], kind: Kind) -> Result<Pending, Diagnostic> {
        let failed = cannot("write", path);
        if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            let error = failed(io::Error::other("it names a folder"));
            return Err(error.with_note("give the output another name with -o"));
        }
        let is_special = fs::metadata(path).is_ok_and(|file| !file.is_file());
        if is_special || path == Path::new("-") || path == Path::new("/dev/stdout") {
            let content = Content::Stream(bytes.into());
            return Ok(Pending {
                path: path.into(),
                content,
            });
        }
        // Replace what a symbolic link points to, and keep the link.
        let path = destination(path);
        fs::metadata(folder_of(&path)).map_err(&failed)?;
        let mut builder = tempfile::Builder::new();
        platform::new_file(builder.prefix(".sprite-cc-"), kind == Kind::Executable);
        let mut file = builder.tempfile_in(folder_of(&path)).map_err(&failed)?;
        if let Ok(old) = fs::metadata(&path) {
            // Some file systems have no permissions to set.
            let _ = platform::replace_permissions(file.as_file(), &old, kind == Kind::Executable);
        }
        file.as_file_mut().write_all(bytes).map_err(&failed)?;
        let content = Content::Temporary(file.into_temp_path());
        Ok(Pending { path, content })
    }

    pub fn commit(self) -> Result<(), Diagnostic> {
        match self.content {
            Content::Temporary(file) => file.persist(&self.path).map_err(|failure| failure.error),
            Content::Stream(bytes) if self.path == Path::new("-") => return print(bytes),
            Content::Stream(bytes) => fs::write(&self.path, bytes),
        }
        .map_err(cannot("write", &self.path))
    }
}

/// Writes a text file, whole or not at all, and the folders above it.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let folder = folder_of(path);
    fs::create_dir_all(folder).map_err(cannot("create", folder))?;
    Pending::new(path, text.as_ref(), Kind::Text)?.commit()
}

/// Keeps the time of a file that is already right, so that make does not rebuild from it.
pub fn write_if_changed(path: &Path, text: &str) -> Result<(), Diagnostic> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    write(path, text)
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Diagnostic> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_ref())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(cannot("write to", Path::new("standard output"))),
    }
}

/// What a folder holds, in order; nothing if it cannot be read.
pub fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(openable(folder))
        .into_iter()
        .flatten()
        .flatten();
    let mut paths: Vec<_> = entries
        .map(|entry| folder.join(entry.file_name()))
        .collect();
    paths.sort();
    paths
}

/// The current folder is the empty path here, so that the names in it have no `./` before them.
pub fn openable(folder: &Path) -> &Path {
    if folder == Path::new("") {
        Path::new(".")
    } else {
        folder
    }
}
