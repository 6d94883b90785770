//! This compiler as Curry's tools expect a system to be: its name and versions, and `installDir`.
//!
//! ```text
//! bin/curry, bin/sprite   the prompt
//! bin/sprite-frontend     the front end
//! bin/cleancurry          removes what the front end has written for some modules
//! lib/                    the library's sources
//! ```
//!
//! The tools write into `lib/`, so the folder is each user's own. Programs hold its path, so it is
//! not in the cache, which may be deleted.

use std::ffi::OsStr;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

use sprite_host::files::{Kind, Pending, cannot};
use sprite_host::{files, platform};
use sprite_source::Diagnostic;

use crate::external::FrontEnd;
use crate::session::Session;

/// These are `curryCompiler` and `baseVersion` of Curry.Compiler.Distribution.
pub const NAME: &str = "sprite";
pub const BASE_VERSION: &str = "3.4.0";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

const CLEAN: &str = r#"[ $# -gt 0 ] || rm -rf "$made"
for program in "$@"; do
  case $program in -*) continue ;; esac
  name=${program##*/}
  name=${name%.curry}
  module=$(printf %s "${name%.lcurry}" | tr . /)
  rm -f "$(dirname "$program")/$made/$module".*
done"#;

/// Makes the folder, or brings it up to date.
pub fn prepare(session: &Session) -> Result<PathBuf, Diagnostic> {
    let compiler = env::current_exe().map_err(cannot("find", Path::new("sprite-cc")))?;
    let front_end = FrontEnd::find(session).ok().flatten().map(|it| it.0);
    let mut hasher = DefaultHasher::new();
    (&compiler, front_end.as_ref().map(|it| &it.path)).hash(&mut hasher);
    let name = format!("{NAME}-{VERSION}-{:08x}", hasher.finish() as u32);

    let variable = |name| {
        env::var_os(name)
            .filter(|value| !value.is_empty())
            .map(PathBuf::from)
    };
    let data = variable("XDG_DATA_HOME").or_else(|| Some(platform::home()?.join(".local/share")));
    let preferred = data.map(|data| data.join("sprite-cc").join(&name));
    let folder = match variable("SPRITE_INSTALL_DIR")
        .or(preferred.filter(|it| fs::create_dir_all(it).is_ok()))
    {
        Some(folder) => path::absolute(&folder).map_err(cannot("find", &folder))?,
        None => session.host.cache()?.lasting_file(&name),
    };

    for file in session.config.library.source {
        files::write_if_changed(&folder.join("lib").join(file.path), file.text)?;
    }
    let mut prompt = b"exec ".to_vec();
    if let Some(tool) = front_end {
        let arguments = tool.arguments.iter().map(OsStr::new);
        let command = quoted([tool.path.as_os_str()].into_iter().chain(arguments));
        write_script(
            &folder,
            &format!("{NAME}-frontend"),
            &[b"LC_ALL=C.UTF-8 exec ", &command, b" \"$@\""],
        )?;
        let named = match tool.arguments.is_empty() {
            true => quoted([tool.path.as_os_str()]),
            false => quoted([&*platform::text_from_bytes(command)]),
        };
        prompt = [
            b"[ -n \"$CURRY_FRONTEND\" ] || export CURRY_FRONTEND=",
            &named[..],
            b"\nexec ",
        ]
        .concat();
    }
    for name in ["curry", NAME] {
        write_script(
            &folder,
            name,
            &[&prompt, &quoted([compiler.as_os_str()]), b" --repl \"$@\""],
        )?;
    }
    write_script(
        &folder,
        "cleancurry",
        &[format!("made=.curry/{NAME}-{VERSION}\n{CLEAN}").as_bytes()],
    )?;
    Ok(folder)
}

/// Words as a shell reads them.
fn quoted<'a>(words: impl IntoIterator<Item = &'a OsStr>) -> Vec<u8> {
    let words = words.into_iter().map(OsStr::as_encoded_bytes);
    shlex::bytes::try_join(words).expect("a path holds no NUL")
}

fn write_script(folder: &Path, name: &str, parts: &[&[u8]]) -> Result<(), Diagnostic> {
    let (bin, text) = (
        folder.join("bin"),
        [b"#!/bin/sh\n", &parts.concat()[..], b"\n"].concat(),
    );
    if fs::read(bin.join(name)).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(&bin).map_err(cannot("create", &bin))?;
    Pending::new(&bin.join(name), &text, Kind::Executable)?.commit()
}
