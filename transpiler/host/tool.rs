//! Finding and running the outside programs: the front end, a preprocessor and the C compiler.

use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;
use std::{env, fs};

use sprite_source::Diagnostic;

use crate::files::cannot;
use crate::platform;

/// A program that exists. Its hash changes when it is replaced, so it serves in cache keys.
#[derive(Clone, Debug, Hash)]
pub struct Tool {
    pub path: PathBuf,
    pub arguments: Vec<String>,
    size: u64,
    modified: Option<SystemTime>,
}

impl Tool {
    /// A path, a name on PATH, or either with arguments, as in `CC="ccache clang"`.
    pub fn find(command: impl AsRef<OsStr>) -> Option<Tool> {
        let command = command.as_ref();
        Tool::named(command.as_ref()).or_else(|| {
            let words = shlex::split(command.to_str()?)?;
            let (name, arguments) = words.split_first()?;
            Some(Tool {
                arguments: arguments.into(),
                ..Tool::named(name.as_ref())?
            })
        })
    }

    fn named(name: &Path) -> Option<Tool> {
        if name.components().count() > 1 {
            return Tool::at(name);
        }
        Tool::all_on_path(name).into_iter().next()
    }

    pub fn all_on_path(name: impl AsRef<Path>) -> Vec<Tool> {
        let Some(path) = env::var_os("PATH") else {
            return Vec::new();
        };
        let folders = env::split_paths(&path);
        folders
            .filter_map(|folder| Tool::at(&folder.join(&name)))
            .collect()
    }

    pub fn at(path: &Path) -> Option<Tool> {
        let names = platform::executable_names(path);
        names.iter().find_map(|name| Tool::exactly_at(name))
    }

    fn exactly_at(path: &Path) -> Option<Tool> {
        let file = fs::metadata(path).ok()?;
        platform::is_executable(&file).then_some(Tool {
            path: path::absolute(path).ok()?,
            arguments: Vec::new(),
            size: file.len(),
            modified: file.modified().ok(),
        })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.args(&self.arguments).stdin(Stdio::null());
        command
    }
}

/// The message of [`run`] after Ctrl-C.
pub const INTERRUPTED: &str = "interrupted";

/// How a tool ended.
pub struct Report {
    pub succeeded: bool,
    /// Everything that it said, and how it ended if it failed without a word.
    pub text: String,
}

pub fn run(command: &mut Command) -> Result<Report, Diagnostic> {
    let output = command.output();
    let output = output.map_err(cannot("run", command.get_program().as_ref()))?;
    // An interrupted tool has given no answer, and none may be cached.
    if platform::was_interrupted(output.status) {
        return Err(Diagnostic::error(INTERRUPTED));
    }
    let succeeded = output.status.success();
    let mut text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if !succeeded && text.trim().is_empty() {
        text = format!(
            "{} ended with {}",
            command.get_program().display(),
            output.status
        );
    }
    Ok(Report { succeeded, text })
}
