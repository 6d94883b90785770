//! The runtime written out as files, for users' own builds and for ours.

use std::path::Path;

use sprite_host::files;
use sprite_source::{Diagnostic, Folder};

pub fn names(runtime: &Folder, extension: &str) -> impl Iterator<Item = &'static str> {
    let names = runtime.files.iter().map(|file| file.path);
    names.filter(move |name| name.ends_with(extension))
}

pub fn write(runtime: &Folder, folder: &Path) -> Result<(), Diagnostic> {
    for file in runtime.files {
        files::write_if_changed(&folder.join(file.path), file.text)?;
    }
    // Last and always, so that make can take this one file for them all.
    files::write(&folder.join("sprite.mk"), make_fragment(runtime))
}

fn make_fragment(runtime: &Folder) -> String {
    let list = |extension| names(runtime, extension).collect::<Vec<_>>().join(" ");
    include_str!("sprite.mk")
        .replace("@SOURCES@", &list(".c"))
        .replace("@HEADERS@", &list(".h"))
}
