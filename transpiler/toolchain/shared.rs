//! The format of shared library that each target has.

use std::path::{Path, PathBuf};

use crate::Target;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SharedFormat {
    Elf,
    MachO,
    Dll,
}

impl SharedFormat {
    /// WebAssembly and a microcontroller have none.
    pub fn of(target: &Target) -> Option<SharedFormat> {
        if target.is_wasm() || target.is_bare_metal() {
            None
        } else if target.is_windows() {
            Some(Self::Dll)
        } else if target.is_apple() {
            Some(Self::MachO)
        } else {
            Some(Self::Elf)
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Elf => "so",
            Self::MachO => "dylib",
            Self::Dll => "dll",
        }
    }

    /// Where the linker writes the import library of a DLL.
    pub fn import_library(self, library: &Path) -> Option<PathBuf> {
        (self == Self::Dll).then(|| library.with_extension("lib"))
    }
}
