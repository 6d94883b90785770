//! A library as one file of C, an *amalgamation*: the runtime, the program and the users' externals. All
//! but the functions of its header is static, so that two libraries link into one program.
//!
//! | file | job |
//! |---|---|
//! | `frame.c` | the order of the parts, and what stands between them |
//! | `runtime.rs` | the runtime's files, each with its own names changed |
//! | `externals.rs` | the users' C and its headers, kept apart from all other names |
//! | `outline.rs` | what a text declares at file scope, and where `static` would go |
//! | `tokens.rs` | the tokens and directives of C |

mod externals;
mod outline;
mod runtime;
mod tokens;

use std::hash::{DefaultHasher, Hash, Hasher};

pub use externals::Externals;
use outline::Macros;
use runtime::{Runtime, made_static, without_includes};
use sprite_backend::emit::SIGNATURE;
use sprite_source::Folder;

/// A name of the library's own. It is also that of a section, which on macOS has at most 16 bytes.
fn tag(prefix: &str) -> String {
    let mut hasher = DefaultHasher::new();
    prefix.hash(&mut hasher);
    format!("sp_{:012x}", hasher.finish() >> 16)
}

/// The macros with which generated C starts, and which the runtime's headers read; and what follows them.
fn split_switches(program: &str) -> (String, &str) {
    let heading = program.split_inclusive('\n');
    let heading = heading.take_while(|it| it.starts_with("//") || it.starts_with("#define "));
    let switches = heading.clone().filter(|it| it.starts_with('#')).collect();
    (switches, &program[heading.map(str::len).sum()..])
}

/// `program` is the library's C as one unit, without the users' externals. Its public names start with
/// `prefix`.
pub fn write(runtime: &Folder, program: &str, externals: &Externals, prefix: &str) -> String {
    let (mut macros, tag) = (Macros::default(), tag(prefix));
    let parts = Runtime::of(runtime, &mut macros);
    let (switches, program) = split_switches(program);
    let program = made_static(&without_includes(runtime, program), &mut macros);
    let title = format!("The library {prefix} as one file, {SIGNATURE}.");
    let places = [
        ("TITLE", title),
        ("SWITCHES", switches),
        ("HEADERS", parts.headers),
        ("SOURCES", parts.sources),
        ("PROGRAM", program),
        ("EXTERNALS", externals.enclosed(&mut macros, prefix, &tag)),
        ("WINDOWS_SOURCES", parts.windows_sources),
        ("STATE", tag),
    ];
    let filled = |piece: &'static str| {
        places
            .iter()
            .find(|it| it.0 == piece)
            .map_or(piece, |it| &it.1)
    };
    include_str!("frame.c").split('@').map(filled).collect()
}
