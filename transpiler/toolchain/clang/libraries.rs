//! How a library is compiled and linked, where that differs from a program.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use sprite_backend::emit::Unit;
use sprite_host::files;
use sprite_source::Diagnostic;

use super::Clang;
use crate::{Config, Level, Product, SharedFormat, zig};

/// For the runtime and the units alike. `SP_INTERNAL` in `target.h` hides their declarations too.
pub fn compile_flags(config: &Config) -> &'static [&'static str] {
    match config.product {
        Product::Program | Product::Reactor => &[],
        Product::SharedLibrary { .. } if config.target.is_windows() => &["-DSP_LIBRARY"],
        Product::SharedLibrary { .. } => &["-DSP_LIBRARY", "-fPIC", "-fvisibility=hidden"],
        Product::Object if SharedFormat::of(&config.target) == Some(SharedFormat::Elf) => {
            &["-fPIC"]
        }
        Product::Object => &[],
    }
}

/// Unlike `-Wl,`, this does not split a value at its commas.
fn for_linker(option: &str, value: impl AsRef<OsStr>) -> [OsString; 4] {
    let each = OsStr::new("-Xlinker");
    [each, option.as_ref(), each, value.as_ref()].map(OsString::from)
}

impl Clang<'_> {
    /// The runtime is optimised at every level, and here it is in one file with the program.
    pub(super) fn amalgamation_flags(&self, unit: &Unit) -> Vec<&'static str> {
        let level = match self.config.level {
            Level::O0 => "-O1",
            _ => self.level_flag(unit),
        };
        // The linker can then drop the functions that a host does not call.
        vec![level, "-ffunction-sections"]
    }

    /// The library records its own file name. This may write a file for the linker into `scratch`.
    pub(super) fn shared_link_flags(
        &self,
        prefix: &str,
        library: &Path,
        scratch: &Path,
    ) -> Result<Vec<OsString>, Diagnostic> {
        let (target, name) = (&self.config.target, library.file_name().unwrap_or_default());
        let (is_mingw, own_flag) = match self.zig {
            Some(_) => (zig::is_mingw(target), zig::strip_flag(target, &self.cflags)),
            None => (target.is_mingw(), target.support_folder_flag()),
        };
        let mut flags = Vec::from_iter(own_flag);
        let plain: &[&str] = match SharedFormat::of(target) {
            // Microsoft's linker writes the import library unasked.
            Some(SharedFormat::Dll) if !is_mingw => &["-shared"],
            Some(format @ SharedFormat::Dll) => {
                let imports = format.import_library(library).unwrap_or_default();
                flags.extend(for_linker("--out-implib", imports));
                // Or gcc's code would need a DLL of gcc's.
                flags.extend(self.zig.is_none().then(|| "-static".into()));
                &["-shared", "-Wl,--gc-sections"]
            }
            Some(SharedFormat::MachO) => {
                let install_name = OsString::from_iter(["@rpath/".as_ref(), name]);
                flags.extend(for_linker("-install_name", install_name));
                &["-shared", "-Wl,-dead_strip"]
            }
            _ => {
                // This also hides the names of any static library that is linked in.
                let script = scratch.join("exports.map");
                files::write(&script, format!("{{ global: {prefix}_*; local: *; }};\n"))?;
                flags.extend(for_linker("--version-script", script));
                flags.extend(for_linker("-soname", name));
                // What a sanitizer's code calls is in the host's executable.
                let sanitizes = |it: &OsString| it.as_encoded_bytes().starts_with(b"-fsanitize");
                flags.extend((!self.cflags.iter().any(sanitizes)).then(|| "-Wl,-z,defs".into()));
                &["-shared", "-Wl,--gc-sections", "-pthread"]
            }
        };
        flags.extend(plain.iter().map(OsString::from));
        Ok(flags)
    }
}
