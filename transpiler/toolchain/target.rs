//! What differs between the targets of the C compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use sprite_host::files;

use crate::bare_metal::CortexM;
use crate::c_library;

/// What a WebAssembly module that is built with `--embed` offers its host.
const EXPORTS: &str = "malloc free sp_set_heap sp_start sp_give sp_next sp_next_within \
    sp_error_message sp_suspended sp_is_variable sp_show sp_stop sp_fits_int sp_to_int sp_to_float \
    sp_to_char sp_to_bool sp_to_string sp_constructor_index sp_field sp_from_int sp_from_float \
    sp_from_char sp_from_bool sp_from_string sp_unit sp_nil sp_cons sp_pair sp_nothing sp_just";

/// The host, or a clang triple.
#[derive(Clone, Debug, Hash)]
pub struct Target(pub Option<String>);

impl Target {
    fn architecture(&self) -> &str {
        let triple = self.0.as_deref().unwrap_or(std::env::consts::ARCH);
        triple.split('-').next().unwrap_or_default()
    }

    pub(crate) fn is(&self, system: &str) -> bool {
        self.0
            .as_ref()
            .is_some_and(|triple| triple.contains(system))
    }

    pub fn is_wasm(&self) -> bool {
        self.architecture().starts_with("wasm")
    }

    pub(crate) fn is_windows(&self) -> bool {
        self.is("mingw") || self.is("windows") || self.0.is_none() && cfg!(windows)
    }

    /// Without a triple, clang builds for Microsoft's C library on Windows.
    pub(crate) fn is_mingw(&self) -> bool {
        self.is("mingw") || self.is("windows-gnu")
    }

    pub(crate) fn is_apple(&self) -> bool {
        let is_named = ["apple", "darwin", "macos"].iter().any(|it| self.is(it));
        is_named || self.0.is_none() && cfg!(target_vendor = "apple")
    }

    fn cortex_m(&self) -> Option<CortexM> {
        CortexM::of(self.0.as_deref()?)
    }

    pub fn is_bare_metal(&self) -> bool {
        self.cortex_m().is_some()
    }

    /// As clang does, this gives a name without an ending the one that Windows needs.
    pub fn executable(&self, path: &Path) -> PathBuf {
        let is_plain_file = path.file_name().is_some() && (path.is_file() || !path.exists());
        match self.is_windows() && path.extension().is_none() && is_plain_file {
            true => path.with_extension("exe"),
            false => path.into(),
        }
    }

    /// On x86-64, static nodes and info tables are then constants in the code, and take no register.
    pub(crate) fn has_fixed_addresses(&self) -> bool {
        self.0.is_none() && cfg!(all(target_os = "linux", target_arch = "x86_64"))
    }

    /// Fused multiply-adds, and the x87's wide registers, would change the value of a Float.
    pub(crate) fn float_flags(&self) -> Vec<&'static str> {
        let mut flags = vec!["-ffp-contract=off", "-fno-math-errno"];
        if matches!(
            self.architecture(),
            "i386" | "i486" | "i586" | "i686" | "x86"
        ) {
            flags.extend(["-msse2", "-mfpmath=sse"]);
        }
        flags
    }

    /// What selects the target for clang. Zig has other words for it.
    pub(crate) fn clang_flags(&self) -> Vec<String> {
        let triple = self.0.iter().map(|triple| format!("--target={triple}"));
        let addresses = self.has_fixed_addresses().then(|| "-fno-pie".into());
        let board = self.cortex_m().into_iter().flat_map(CortexM::compile_flags);
        triple.chain(addresses).chain(board).collect()
    }

    pub(crate) fn link_flags(&self) -> Vec<OsString> {
        if let Some(board) = self.cortex_m() {
            return board.link_flags();
        }
        let flags = self.hosted_link_flags(self.is_mingw()).iter();
        Vec::from_iter(flags.map(OsString::from).chain(self.support_folder_flag()))
    }

    pub(crate) fn support_folder_flag(&self) -> Option<OsString> {
        let folder = self.mingw_support_folder()?;
        Some(format!("-L{}", folder.display()).into())
    }

    /// Debian names it as in `12-win32`, which clang 14 does not take for a version of gcc.
    fn mingw_support_folder(&self) -> Option<PathBuf> {
        let triple = self.0.as_deref().filter(|_| self.is("mingw"))?;
        let versions = files::listing(&Path::new("/usr/lib/gcc").join(triple));
        versions
            .into_iter()
            .rfind(|it| it.join("libgcc.a").exists())
    }

    /// For a module without `main`, which a host calls.
    pub fn reactor_flags() -> impl Iterator<Item = String> {
        let exports = EXPORTS
            .split(' ')
            .map(|name| format!("-Wl,--export={name}"));
        exports.chain(["-mexec-model=reactor".into()])
    }

    /// A program keeps only the parts of the runtime and of the library's C that it reaches.
    pub(crate) fn hosted_link_flags(&self, is_mingw: bool) -> &'static [&'static str] {
        if self.is_wasm() {
            // Its stack is 64 KiB by default, and would overflow into the data without a trap.
            &["-Wl,-z,stack-size=1048576", "-Wl,--stack-first", "-lm"]
        } else if is_mingw {
            // As much stack as Linux gives.
            &["-Wl,--gc-sections", "-Wl,--stack,8388608", "-static", "-lm"]
        } else if self.is_windows() {
            &[]
        } else if self.is_apple() {
            &["-Wl,-dead_strip", "-lm"]
        } else if self.0.is_some() {
            &["-Wl,--gc-sections", "-static", "-lm"]
        } else if self.has_fixed_addresses() {
            &["-Wl,--gc-sections", "-no-pie", "-lm"]
        } else {
            &["-Wl,--gc-sections", "-lm"]
        }
    }

    /// The Debian packages that hold the target's C library, compiler support and linker.
    pub fn debian_packages(&self, clang_version: &str) -> Option<String> {
        let architecture = self.architecture();
        let debian = match architecture {
            _ if self.0.is_none() => return Some("libc6-dev libgcc-12-dev binutils lld".into()),
            "wasm32" => {
                return Some(format!(
                    "wasi-libc libclang-rt-{clang_version}-dev-wasm32 lld-{clang_version}"
                ));
            }
            "x86_64" if self.is_windows() => return Some("gcc-mingw-w64-x86-64-win32 lld".into()),
            _ if self.is_bare_metal() => return Some("picolibc-arm-none-eabi lld".into()),
            _ if !self.0.as_deref().is_some_and(c_library::is_glibc) => return None,
            "aarch64" => "arm64",
            "i686" => "i386",
            "x86_64" => "amd64",
            "powerpc64le" => "ppc64el",
            "riscv64" | "s390x" | "mips64el" | "mipsel" | "sparc64" | "m68k" => architecture,
            _ => return None,
        };
        let binutils = format!("binutils-{}-linux-gnu", architecture.replace('_', "-"));
        Some(format!(
            "libc6-dev-{debian}-cross libgcc-12-dev-{debian}-cross {binutils} lld"
        ))
    }
}
