//! A Cortex-M with no operating system. Clang knows no C library for one, so this finds Debian's
//! picolibc, and gcc's support library.

use std::ffi::OsString;
use std::path::Path;

use sprite_host::{Host, files};
use sprite_source::{Diagnostic, Folder};

const PICOLIBC: &str = "/usr/lib/picolibc/arm-none-eabi";
const GCC: &str = "/usr/lib/gcc/arm-none-eabi";
const MEMORY_MAP: &str = "cortex_m.ld";

#[derive(Clone, Copy)]
pub struct CortexM {
    /// The folder of the libraries for this processor.
    variant: &'static str,
    floats: &'static str,
}

impl CortexM {
    pub fn of(triple: &str) -> Option<CortexM> {
        const SOFT: &str = "-mfloat-abi=soft";
        let (variant, floats) = match triple.replace("-unknown-", "-").as_str() {
            "thumbv6m-none-eabi" => ("thumb/v6-m/nofp", SOFT),
            "thumbv7m-none-eabi" => ("thumb/v7-m/nofp", SOFT),
            "thumbv7em-none-eabi" => ("thumb/v7e-m/nofp", SOFT),
            "thumbv7em-none-eabihf" => ("thumb/v7e-m+fp/hard", "-mfloat-abi=hard"),
            _ => return None,
        };
        Some(CortexM { variant, floats })
    }

    pub fn compile_flags(self) -> Vec<String> {
        let flags = [
            self.floats,
            "-DSP_SEMIHOSTING",
            "-ffunction-sections",
            "-fdata-sections",
        ];
        let headers = format!("-isystem{PICOLIBC}/include");
        flags
            .map(String::from)
            .into_iter()
            .chain([headers])
            .collect()
    }

    pub fn link_flags(self) -> Vec<OsString> {
        let picolibc = Path::new(PICOLIBC).join("lib").join(self.variant);
        let gcc = files::listing(Path::new(GCC)).pop().unwrap_or(GCC.into());
        let libraries = ["crt0-hosted.o", "libc.a", "libsemihost.a"].map(|it| picolibc.join(it));
        let mut flags = Vec::from(["-nostdlib", "-Wl,--gc-sections"].map(OsString::from));
        flags.extend(libraries.map(OsString::from));
        flags.push(gcc.join(self.variant).join("libgcc.a").into());
        flags
    }
}

/// The flags that give the linker our memory map, unless the user's own name a script.
pub fn memory_map_flags(
    host: &Host,
    runtime: &Folder,
    ldflags: &[OsString],
) -> Result<Vec<OsString>, Diagnostic> {
    let is_script = |flag: &OsString| {
        flag.to_string_lossy()
            .trim_start_matches("-Wl,")
            .starts_with("-T")
    };
    if ldflags.iter().any(is_script) {
        return Ok(Vec::new());
    }
    let file = runtime.files.iter().find(|file| file.path == MEMORY_MAP);
    let text = file.expect("the runtime has a memory map").text;
    let write = |folder: &Path| files::write(&folder.join(MEMORY_MAP), text);
    let map = host.cache()?.entry("memory", text, write)?.join(MEMORY_MAP);
    let options = ["-Xlinker", "-T", "-Xlinker"].map(OsString::from);
    Ok(options.into_iter().chain([map.into()]).collect())
}
