//! Files that are carried in the binary: the runtime and the library. The root package fills these.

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
