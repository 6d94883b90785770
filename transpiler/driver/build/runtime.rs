//! The runtime written out as files, for users' own builds and for ours.

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::driver::files;
use crate::embedded::RUNTIME;

pub fn names(extension: &str) -> impl Iterator<Item = &'static str> {
    let names = RUNTIME.files.iter().map(|file| file.path);
    names.filter(move |name| name.ends_with(extension))
}

pub fn write(folder: &Path) -> Result<(), Diagnostic> {
    for file in RUNTIME.files {
        files::write_if_changed(&folder.join(file.path), file.text)?;
    }
    // Last and always, so that make can take this one file for them all.
    files::write(&folder.join("sprite.mk"), make_fragment())
}

fn make_fragment() -> String {
    let list = |extension| names(extension).collect::<Vec<_>>().join(" ");
    include_str!("sprite.mk")
        .replace("@SOURCES@", &list(".c"))
        .replace("@HEADERS@", &list(".h"))
}
