//! The runtime and the library, carried in the binary so that it needs no file beside it.
//!
//! `RUNTIME` is one flat folder: `runtime-c/`, the generated `abi_check.h`, and the C of `lib/` that is
//! compiled apart. `LIBRARY_C` is the rest of that C, `LIBRARY_SOURCE` the Curry of `lib/`, and
//! `LIBRARY_ICURRY` is `lib/icurry/`, where `Data.List` is the file `Data.List.icy`.

pub struct Folder {
    /// Of every path and text: a key for whatever is derived from them.
    pub hash: u64,
    /// In order of their paths.
    pub files: &'static [File],
}

pub struct File {
    /// From the folder, with `/` on every system.
    pub path: &'static str,
    pub text: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The ICurry of a library module.
pub fn library_module(module: &str) -> Option<&'static str> {
    let mut files = LIBRARY_ICURRY.files.iter();
    let file = files.find(|file| file.path.strip_suffix(".icy") == Some(module))?;
    Some(file.text)
}

/// The names of the library's modules.
pub fn library_modules() -> impl Iterator<Item = &'static str> {
    let files = LIBRARY_ICURRY.files.iter();
    files.filter_map(|file| file.path.strip_suffix(".icy"))
}
