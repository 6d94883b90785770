//! This compiler as Curry's tools expect a system to be laid out: `installDir`.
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
use std::process::Command;
use std::{env, fs};

use sprite_export::Forms;
use sprite_host::files::{Kind, Pending, cannot};
use sprite_host::tool::{self, Tool};
use sprite_host::{files, platform};
use sprite_source::Diagnostic;

use crate::external::FrontEnd;
use crate::identity::{NAME, VERSION};
use crate::session::Session;

/// The option that makes the compiler a front end, and those that then ask for the older forms.
pub const FRONT_END: &str = "--front-end";
pub const OLDER_FLATCURRY: &str = "--flatcurry=4";
pub const OLDER_ABSTRACT_CURRY: &str = "--abstract-curry=3";

const SHEBANG: &[u8] = b"#!/bin/sh\n";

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
    let siblings = files::listing(files::folder_of(&folder))
        .into_iter()
        .filter(|it| {
            it.file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(NAME.as_bytes()))
        });
    for earlier in siblings.chain([folder.clone()]) {
        take_over(&earlier, &compiler);
    }
    if !older.is_empty() {
        let names = older
            .iter()
            .map(|it| it.trim_start_matches('-').replace('=', "-"));
        folder.push(Vec::from_iter(names).join("_"));
    } else if is_of_earlier_release(&folder) {
        folder.push("newest");
    }

    for file in session.config.library.source {
        files::write_if_changed(&folder.join("lib").join(file.path), file.text)?;
    }
    let start = external.as_ref().map_or(Vec::new(), default_front_end);
    let commands = |options: &[&str]| [&start[..], &running(&compiler, options)].concat();
    write_script(
        &folder,
        &front_end_name(),
        &commands(&[&[FRONT_END], &older[..]].concat()),
    )?;
    for name in ["curry", NAME] {
        write_script(&folder, name, &commands(&["--repl"]))?;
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

/// How the commands of `bin/sprite-frontend` start in a folder of a release that had no front end of its
/// own: as that release wrote them, and once the folder is [taken over](take_over).
const RUNS_EXTERNAL: &str = "LC_ALL=";
const TAKEN_OVER: &str = "# For the programs of an earlier release.\n";

fn commands_of(folder: &Path, script: &str) -> Option<Vec<u8>> {
    let text = fs::read(folder.join("bin").join(script)).ok()?;
    Some(text.strip_prefix(SHEBANG)?.into())
}

/// Its programs may read older forms, so it cannot serve those that read the newest.
fn is_of_earlier_release(folder: &Path) -> bool {
    commands_of(folder, &front_end_name()).is_some_and(|commands| {
        [RUNS_EXTERNAL, TAKEN_OVER]
            .iter()
            .any(|it| commands.starts_with(it.as_bytes()))
    })
}

/// If this compiler has replaced the one that made the folder, makes its `bin/sprite-frontend` ours, with the
/// forms of the external front end that it ran. That one judges files by their times alone, so it would
/// leave its programs the files that were written for a newer tool. If this fails, the folder works as before.
fn take_over(folder: &Path, compiler: &Path) -> Option<()> {
    let name = front_end_name();
    commands_of(folder, &name).filter(|it| it.starts_with(RUNS_EXTERNAL.as_bytes()))?;
    // The prompt's script names the external front end, and then runs the compiler.
    let prompt = commands_of(folder, "curry")?;
    let start = prompt
        .trim_ascii_end()
        .strip_suffix(&running(compiler, &["--repl"])[..])?;
    let mut external = Command::new(folder.join("bin").join(&name));
    let version = tool::run(external.arg("--numeric-version")).ok()?;
    let options: &[&str] = match Vec::from_iter(version.text.trim().split('.'))[..] {
        ["3", "0", ..] => &[FRONT_END, OLDER_FLATCURRY],
        ["3", ..] => &[FRONT_END],
        // One that is gone was most likely 2.0.0, which came with the compiler.
        _ => &[FRONT_END, OLDER_FLATCURRY, OLDER_ABSTRACT_CURRY],
    };
    let commands = [TAKEN_OVER.as_bytes(), start, &running(compiler, options)].concat();
    write_script(folder, &name, &commands).ok()
}

/// The line of a script that passes its arguments on to the compiler.
fn running(compiler: &Path, options: &[&str]) -> Vec<u8> {
    let words = [compiler.as_os_str()]
        .into_iter()
        .chain(options.iter().map(OsStr::new));
    [b"exec ", &quoted(words)[..], b" \"$@\""].concat()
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
    let (bin, text) = (folder.join("bin"), [SHEBANG, commands, b"\n"].concat());
    if fs::read(bin.join(name)).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::create_dir_all(&bin).map_err(cannot("create", &bin))?;
    Pending::new(&bin.join(name), &text, Kind::Executable)?.commit()
}
