//! Tells whether a C compiler has used the C library that a triple names.
//!
//! Clang does not check this. For `x86_64-linux-musl`, or for FreeBSD, it takes this machine's glibc
//! if it finds nothing else, and says nothing. So the trial program tests the macros of the headers
//! that it got, and then we look at what was linked.

/// What the compiler's output has when the headers were another library's.
pub const MISMATCH: &str = "the C library is not that of the target";

/// uClibc poses as glibc.
const GLIBC: &str = "(defined __GLIBC__ && !defined __UCLIBC__)";
/// Musl has no macro of its own, by design. This one guards its definition of a type.
const MUSL: &str = "(defined __DEFINED_FILE && !defined __wasm__)";

/// Whether a triple names glibc, or a Linux and no library.
pub fn is_glibc(triple: &str) -> bool {
    let last = triple.rsplit('-').next().unwrap_or_default();
    let has_port = ["-linux", "-hurd", "-kfreebsd"]
        .iter()
        .any(|it| triple.contains(it));
    has_port && (last.starts_with("gnu") || last == "linux")
}

/// A condition for the preprocessor, which holds for the target's own `stdio.h`.
fn condition(triple: &str) -> String {
    let last = triple.rsplit('-').next().unwrap_or_default();
    match last {
        // As in `gnu.2.17`, the oldest glibc that the program is to run on.
        _ if is_glibc(triple) => match last.split('.').nth(2).and_then(|it| it.parse::<u32>().ok())
        {
            Some(minor) => format!("{GLIBC} && __GLIBC_MINOR__ <= {minor}"),
            None => GLIBC.into(),
        },
        _ if last.starts_with("musl") && triple.contains("-linux") => MUSL.into(),
        _ if last.starts_with("uclibc") => "defined __UCLIBC__".into(),
        _ if last.starts_with("android") => "defined __BIONIC__".into(),
        // An older clang takes these for the first version of WASI.
        "wasip2" | "wasip3" => format!("defined __{last}__"),
        // OpenHarmony's library is a musl.
        "ohos" => MUSL.into(),
        _ => format!("!{GLIBC} && !{MUSL}"),
    }
}

/// C that compiles only after the target's own `stdio.h`.
pub fn header_check(triple: Option<&str>) -> String {
    let check = |it| format!("#if !({it})\n#error {MISMATCH}\n#endif\n");
    triple.map(condition).map(check).unwrap_or_default()
}

/// Whether a program has been linked with glibc, for a target that has another library. Linked in
/// either way, glibc leaves its name: in the versions of symbols, or in `GLIBC_TUNABLES`.
pub fn is_wrongly_linked(triple: Option<&str>, program: &[u8]) -> bool {
    const MARK: &[u8] = b"GLIBC_";
    triple.is_some_and(|triple| !is_glibc(triple))
        && program.windows(MARK.len()).any(|it| it == MARK)
}
