//! The runtime and the library, carried in the binary so that it needs no file beside it.
//!
//! `RUNTIME` is one flat folder: `runtime-c/`, the generated `abi_check.h`, and the C of `lib/` that is
//! compiled apart. `LIBRARY_C` is the rest of that C, `LIBRARY_SOURCE` the Curry of `lib/`, and
//! `LIBRARY_ICURRY` is `lib/icurry/`, where `Data.List` is the file `Data.List.icy`.

use sprite_backend::link;
use sprite_source::{File, Folder};

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The ICurry of a library module.
pub fn library_module(module: &str) -> Option<&'static str> {
    let mut files = LIBRARY_ICURRY.files.iter();
    let file = files.find(|file| file.path.strip_suffix(".icy") == Some(module))?;
    Some(file.text)
}

/// The library as the linker takes it.
pub fn library() -> link::Library {
    link::Library {
        icurry: LIBRARY_ICURRY.files,
        runtime: RUNTIME.files,
        c: LIBRARY_C.files,
    }
}

#[cfg(test)]
mod tests {
    use sprite_toolchain::{COMPILED_APART, runtime};

    #[test]
    fn the_files_compiled_apart_exist() {
        for name in COMPILED_APART {
            assert!(
                runtime::names(&super::RUNTIME, ".c").any(|known| known == name),
                "{name}"
            );
        }
    }
}
