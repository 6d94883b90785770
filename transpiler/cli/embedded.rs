//! The runtime and the library, carried in the binary so that it needs no file beside it.
//!
//! `RUNTIME` is one flat folder: `runtime-c/`, the generated `abi_check.h`, and the C of `lib/` that is
//! compiled apart. `LIBRARY_C` is the rest of that C, and `LIBRARY_SOURCE` the Curry of `lib/`.

use std::sync::LazyLock;

use sprite_backend::link;
use sprite_project::Library;
use sprite_source::{File, Folder};

include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The library as the project model takes it.
pub fn sources() -> Library {
    Library {
        source: LIBRARY_SOURCE.files,
        compiled: library(),
    }
}

/// The library as the linker takes it.
pub fn library() -> link::Library {
    static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let name = |file: &File| {
            &*file
                .path
                .trim_end_matches(".curry")
                .replace('/', ".")
                .leak()
        };
        LIBRARY_SOURCE.files.iter().map(name).collect()
    });
    link::Library {
        names: &NAMES,
        module: |name| {
            sources()
                .input(name)
                .expect("it has the modules that it names")
        },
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
