//! Zig's names for clang's triples: they have no vendor, and other words for some processors and systems.

/// The first for arm64. Zig's own default is a recent one.
const OLDEST_MACOS: &str = "macos.11.0";

const VENDORS: [&str; 7] = ["unknown", "pc", "apple", "w64", "alpine", "redhat", "suse"];

/// A word that is not known here stays as it is, for zig to take or to refuse.
pub fn translate(triple: &str) -> String {
    let mut words = triple.split('-').peekable();
    let architecture = match words.next().unwrap_or_default() {
        "i386" | "i486" | "i586" | "i686" => "x86",
        "amd64" => "x86_64",
        "arm64" => "aarch64",
        "armv7" | "armv7a" => "arm",
        "riscv64gc" => "riscv64",
        "ppc64le" => "powerpc64le",
        other => other,
    };
    words.next_if(|word| VENDORS.contains(word));
    let rest = words.map(|word| match word {
        "mingw32" => "windows-gnu".into(),
        "gnullvm" => "gnu".into(),
        "wasip1" => "wasi".into(),
        "darwin" | "macos" | "macosx" => OLDEST_MACOS.into(),
        _ => match word.strip_prefix("macosx").or(word.strip_prefix("macos")) {
            Some(version) => format!("macos.{}", version.trim_start_matches('.')),
            None => word.into(),
        },
    });
    let mut words = Vec::from_iter([architecture.to_owned()].into_iter().chain(rest));
    // Clang takes this for glibc, and zig for musl.
    if words.last().is_some_and(|it| it == "linux") {
        words.push("gnu".into());
    }
    words.join("-")
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_triple_keeps_its_meaning() {
        for (clang, zig) in [
            ("x86_64-unknown-linux-musl", "x86_64-linux-musl"),
            ("i686-linux-gnu", "x86-linux-gnu"),
            ("x86_64-redhat-linux", "x86_64-linux-gnu"),
            ("aarch64-linux-gnu.2.17", "aarch64-linux-gnu.2.17"),
            ("x86_64-w64-mingw32", "x86_64-windows-gnu"),
            ("x86_64-pc-windows-msvc", "x86_64-windows-msvc"),
            ("arm64-apple-darwin", "aarch64-macos.11.0"),
            ("x86_64-apple-macosx13.1", "x86_64-macos.13.1"),
            ("wasm32-wasip1", "wasm32-wasi"),
            ("wasm32-wasip2", "wasm32-wasip2"),
        ] {
            assert_eq!(super::translate(clang), zig);
        }
    }
}
