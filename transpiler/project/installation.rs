//! This compiler as Curry's tools expect a system to be: its name and versions, and `installDir`.
//!
//! ```text
//! bin/curry, bin/sprite   the prompt
//! bin/sprite-frontend     `sprite-cc --front-end`
//! bin/cleancurry          removes what the front end has written for some modules
//! lib/                    the library's sources
//! ```
//!
//! The tools write into `lib/`, so the folder is each user's own. Programs hold its path, so it is
//! not in the cache, which may be deleted.
//!
//! Every tool calls the front end with the same options, whichever [`Forms`] it can read. So a program that
//! needs older ones has a subfolder as its `installDir`, whose `bin/sprite-frontend` asks for those.

use std::ffi::OsStr;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use sprite_export::Forms;
use sprite_host::files::{Kind, Pending, cannot};
use sprite_host::tool::Tool;
use sprite_host::{files, platform};
use sprite_source::Diagnostic;

use crate::external::FrontEnd;
use crate::session::Session;

/// These are `curryCompiler` and `baseVersion` of Curry.Compiler.Distribution.
pub const NAME: &str = "sprite";
pub const BASE_VERSION: &str = "3.4.0";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The option that makes the compiler a front end, and those that then ask for the older forms.
pub const FRONT_END: &str = "--front-end";
pub const OLDER_FLATCURRY: &str = "--flatcurry=4";
pub const OLDER_ABSTRACT_CURRY: &str = "--abstract-curry=3";

const CLEAN: &str = r#"[ $# -gt 0 ] || rm -rf "$made"
for program in "$@"; do
  case $program in -*) continue ;; esac
  name=${program##*/}
  name=${name%.curry}
  module=$(printf %s "${name%.lcurry}" | tr . /)
  rm -f "$(dirname "$program")/$made/$module".*
done"#;

/// Makes the folder for programs that read these forms, or brings it up to date.
pub fn prepare(session: &Session, forms: Forms) -> Result<PathBuf, Diagnostic> {
    let compiler = env::current_exe().map_err(cannot("find", Path::new("sprite-cc")))?;
    let external = FrontEnd::find(session).ok().flatten().map(|it| it.0);
    let older = [
        forms.has_untyped_variables.then_some(OLDER_FLATCURRY),
        forms.has_unary_classes.then_some(OLDER_ABSTRACT_CURRY),
    ];
    let older = Vec::from_iter(older.into_iter().flatten());

    let mut folder = top_folder(session, &compiler, external.as_ref())?;
    if !older.is_empty() {
        let names = older
            .iter()
            .map(|it| it.trim_start_matches('-').replace('=', "-"));
        folder.push(Vec::from_iter(names).join("_"));
    } else if has_external_front_end(&folder) {
        folder.push("newest");
    }

    for file in session.config.library.source {
        files::write_if_changed(&folder.join("lib").join(file.path), file.text)?;
    }
    let start = external.as_ref().map_or(Vec::new(), default_front_end);
    let running = |options: &[&str]| {
        let words = [compiler.as_os_str()]
            .into_iter()
            .chain(options.iter().map(OsStr::new));
        [&start, &b"exec "[..], &quoted(words), b" \"$@\""].concat()
    };
    write_script(
        &folder,
        &front_end_name(),
        &running(&[&[FRONT_END], &older[..]].concat()),
    )?;
    for name in ["curry", NAME] {
        write_script(&folder, name, &running(&["--repl"]))?;
    }
    let clean = format!("made=.curry/{NAME}-{VERSION}\n{CLEAN}");
    write_script(&folder, "cleancurry", clean.as_bytes())?;
    Ok(folder)
}

fn front_end_name() -> String {
    format!("{NAME}-frontend")
}

/// There is one for each place of the compiler, and each external front end.
fn top_folder(
    session: &Session,
    compiler: &Path,
    external: Option<&Tool>,
) -> Result<PathBuf, Diagnostic> {
    let mut hasher = DefaultHasher::new();
    (compiler, external.map(|it| &it.path)).hash(&mut hasher);
    let name = format!("{NAME}-{VERSION}-{:08x}", hasher.finish() as u32);

    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    let data = variable("XDG_DATA_HOME").or_else(|| Some(platform::home()?.join(".local/share")));
    let preferred = data.map(|data| data.join("sprite-cc").join(&name));
    match variable("SPRITE_INSTALL_DIR").or(preferred.filter(|it| fs::create_dir_all(it).is_ok())) {
        Some(folder) => path::absolute(&folder).map_err(cannot("find", &folder)),
        None => Ok(session.host.cache()?.lasting_file(&name)),
    }
}

/// Whether a compiler without a front end of its own has made the folder. The programs that it built
/// read the forms of that external one, so the folder must stay as it is.
fn has_external_front_end(folder: &Path) -> bool {
    let script = fs::read(folder.join("bin").join(front_end_name()));
    script.is_ok_and(|it| it.starts_with(b"#!/bin/sh\nLC_ALL="))
}

/// The line of a script that names this front end, unless the environment names another.
fn default_front_end(tool: &Tool) -> Vec<u8> {
    let mut command = quoted(
        [tool.path.as_os_str()]
            .into_iter()
            .chain(tool.arguments.iter().map(OsStr::new)),
    );
    if !tool.arguments.is_empty() {
        command = quoted([&*platform::text_from_bytes(command)]);
    }
    [
        b"[ -n \"$CURRY_FRONTEND\" ] || export CURRY_FRONTEND=",
        &command[..],
        b"\n",
    ]
    .concat()
}

/// Words as a shell reads them.
fn quoted<'a>(words: impl IntoIterator<Item = &'a OsStr>) -> Vec<u8> {
    let words = words.into_iter().map(OsStr::as_encoded_bytes);
    shlex::bytes::try_join(words).expect("a path holds no NUL")
}

fn write_script(folder: &Path, name: &str, commands: &[u8]) -> Result<(), Diagnostic> {
    let (bin, text) = (
        folder.join("bin"),
        [b"#!/bin/sh\n", commands, b"\n"].concat(),
    );
    if fs::read(bin.join(name)).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(&bin).map_err(cannot("create", &bin))?;
    Pending::new(&bin.join(name), &text, Kind::Executable)?.commit()
}
