//! What differs between the targets of the C compiler.

/// The host, or a clang triple.
#[derive(Clone, Debug, Hash)]
pub struct Target(pub Option<String>);

impl Target {
    fn architecture(&self) -> &str {
        let triple = self.0.as_deref().unwrap_or(std::env::consts::ARCH);
        triple.split('-').next().unwrap_or_default()
    }

    fn is(&self, system: &str) -> bool {
        self.0
            .as_ref()
            .is_some_and(|triple| triple.contains(system))
    }

    /// On x86-64, static nodes and info tables are then constants in the code, and take no register.
    fn has_fixed_addresses(&self) -> bool {
        self.0.is_none() && cfg!(all(target_os = "linux", target_arch = "x86_64"))
    }

    pub fn compile_flags(&self) -> Vec<String> {
        // Fused multiply-adds, and the x87's wide registers, would change the value of a Float.
        let mut flags = vec!["-ffp-contract=off", "-fno-math-errno"];
        if matches!(
            self.architecture(),
            "i386" | "i486" | "i586" | "i686" | "x86"
        ) {
            flags.extend(["-msse2", "-mfpmath=sse"]);
        }
        if self.has_fixed_addresses() {
            flags.push("-fno-pie");
        }
        let triple = self.0.iter().map(|triple| format!("--target={triple}"));
        triple.chain(flags.into_iter().map(String::from)).collect()
    }

    /// A program keeps only the parts of the runtime and of the library's C that it reaches.
    pub fn link_flags(&self) -> &'static [&'static str] {
        if self.architecture().starts_with("wasm") {
            // Its stack is 64 KiB by default, and would overflow into the data without a trap.
            &["-Wl,-z,stack-size=1048576", "-Wl,--stack-first", "-lm"]
        } else if self.is("apple") || self.0.is_none() && cfg!(target_vendor = "apple") {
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
            _ if !self.is("linux") => return None,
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
