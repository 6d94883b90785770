//! C to an executable, through clang or whatever `CC` names.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, thread};

use super::options::Level;
use super::session::Session;
use super::target::Target;
use super::tool::{self, Report, Tool};
use super::{files, runtime};
use crate::diagnostic::Diagnostic;
use crate::embedded::RUNTIME;

/// How much of a C compiler's complaint is shown.
const SHOWN_LINES: usize = 8;
const SHOWN_COLUMNS: usize = 200;

const LTO: &str = "-flto";
const LLD: &str = "-fuse-ld=lld";
/// The ways to link, best first. Which work depends on the versions and the target, so we try.
const WAYS_TO_LINK: [&[&str]; 4] = [&[LTO, LLD], &[LTO], &[LLD], &[]];
/// The runtime's files that gain nothing from meeting the program in link-time optimisation, which
/// would compile them anew for every program.
const COMPILED_APART: [&str; 19] = [
    "chunks.c",
    "copy.c",
    "fatal.c",
    "float_text.c",
    "handles.c",
    "magnitude.c",
    "options.c",
    "os.c",
    "plan.c",
    "prim_io.c",
    "prim_number.c",
    "prim_system.c",
    "print.c",
    "reflect.c",
    "search_tree.c",
    "slots.c",
    "stats.c",
    "streams.c",
    "utf8.c",
];

const TRIAL_PROGRAM: &str = "\
#include <math.h>
#include <stdio.h>
int main(int count, char **words) { return printf(\"%s %f\", *words, sin(count)) < 0; }
";

/// Everything but the C that decides what a build gives.
#[derive(Hash)]
pub struct Clang {
    tool: Tool,
    target: Target,
    cflags: Vec<OsString>,
    /// For the program's C alone.
    own_macros: Vec<OsString>,
    level: Level,
}

impl Clang {
    pub fn find(session: &Session, level: Level) -> Result<Clang, Diagnostic> {
        let options = &session.options;
        let named = options.cc.clone().map(OsString::from).or(env::var_os("CC"));
        let named = named.filter(|name| !name.is_empty());
        let versioned = || {
            (14..40)
                .rev()
                .find_map(|version| Tool::find(format!("clang-{version}")))
        };
        let tool = match &named {
            Some(name) => Tool::find(name),
            None => Tool::find("clang").or_else(versioned),
        };
        let tool = tool.ok_or_else(|| {
            let name = named.unwrap_or("clang".into());
            Diagnostic::error(format!("cannot find the C compiler `{}`", name.display()))
                .with_note(
                    "install clang (on Debian: apt install clang lld), or name one with --cc or CC",
                )
                .with_note("`-o out.c` writes C, and needs no C compiler")
        })?;
        let target = Target(options.target.clone());
        let (own_macros, cflags) = options.cflags().into_iter().partition(is_own_macro);
        Ok(Clang {
            tool,
            target,
            cflags,
            own_macros,
            level,
        })
    }

    /// Builds `program` in the same folder from `c`, whose own includes lie in `include_folders`.
    pub fn build(
        &self,
        session: &Session,
        c: &str,
        include_folders: &[&Path],
        program: &Path,
    ) -> Result<(), Diagnostic> {
        let way = self.way_to_link(session)?;
        let whole_program = way.iter().any(|flag| flag == LTO);
        let runtime = self.runtime(session, whole_program)?;
        session.stage("compiling the C");
        let source = program.with_extension("c");
        files::write(&source, c)?;
        let level = match self.level {
            Level::O0 => "-O0",
            Level::O1 => "-O1",
            Level::O2 => "-O2",
            Level::O3 => "-O3",
        };
        let mut compile = self.command(&[level]);
        compile.args(&self.own_macros).arg("-I").arg(&runtime);
        for folder in include_folders {
            // Without its `./`, a name that starts with @ would be read as a file of options.
            compile.arg("-iquote").arg(Path::new(".").join(folder));
        }
        let mut link = self.command(&[level]);
        link.arg(source.with_extension("o"))
            .args(runtime::names(".c").map(|name| object(&runtime, name)))
            .args(session.options.ldflags());
        let report = self.compile_and_link(session, &way, [compile, link], &source)?;
        let text = report
            .text
            .replace(&*source.to_string_lossy(), "<generated C>");
        if !report.succeeded {
            let error = self.complaint("cannot build the program", &text);
            return Err(error.with_note("`-o out.c` writes the C, and -v shows the command"));
        }
        session.warn(&text);
        Ok(())
    }

    /// Builds the program that is named after `source`. The commands have their flags, and the second
    /// its objects. One command would do, but for its temporary files, which fail in some folders.
    fn compile_and_link(
        &self,
        session: &Session,
        way: &[impl AsRef<str>],
        [mut compile, mut link]: [Command; 2],
        source: &Path,
    ) -> Result<Report, Diagnostic> {
        let (object, program) = (source.with_extension("o"), source.with_extension(""));
        let way = || way.iter().map(AsRef::as_ref);
        compile.args(way().filter(|&flag| flag == LTO));
        session.announce(compile.arg("-c").arg(source).arg("-o").arg(&object));
        let compiled = tool::run(&mut compile)?;
        if !compiled.succeeded {
            return Ok(compiled);
        }
        link.args(way()).args(self.target.link_flags());
        session.announce(link.arg("-o").arg(&program));
        let linked = tool::run(&mut link)?;
        let _ = std::fs::remove_file(object);
        Ok(Report {
            succeeded: linked.succeeded && program.is_file(),
            text: compiled.text + &linked.text,
        })
    }

    /// The user's flags come last, so that they win.
    fn command(&self, flags: &[&str]) -> Command {
        let mut command = self.tool.command();
        command
            .args(self.target.compile_flags())
            .args(flags)
            .args(&self.cflags);
        command.env("LC_ALL", "C");
        command
    }

    fn way_to_link(&self, session: &Session) -> Result<Vec<String>, Diagnostic> {
        let whole_program = self.level == Level::O3;
        let key = (
            &self.tool,
            &self.target,
            &self.cflags,
            whole_program,
            Tool::find("ld.lld"),
        );
        let entry = session.cache()?.entry("linker", key, |folder| {
            session.stage("trying the C compiler");
            let (source, program) = (folder.join("trial.c"), folder.join("trial"));
            files::write(&source, TRIAL_PROGRAM)?;
            let mut complaint = String::new();
            for way in WAYS_TO_LINK
                .iter()
                .filter(|way| whole_program || !way.contains(&LTO))
            {
                let [compile, mut link] = [(); 2].map(|()| self.command(&["-O2"]));
                link.arg(source.with_extension("o"));
                let report = self.compile_and_link(session, way, [compile, link], &source)?;
                if report.succeeded {
                    let _ = std::fs::remove_file(program);
                    return files::write(&folder.join("flags"), way.join(" "));
                }
                complaint = report.text.replace(&*source.to_string_lossy(), "trial.c");
            }
            Err(self.cannot_build_anything(&complaint))
        })?;
        let flags = files::read(&entry.join("flags"))?.text;
        Ok(flags.split_whitespace().map(String::from).collect())
    }

    /// The folder with the runtime's headers and objects. They are optimised at every level, since
    /// they are built once.
    fn runtime(&self, session: &Session, whole_program: bool) -> Result<PathBuf, Diagnostic> {
        let key = (
            &self.tool,
            &self.target,
            &self.cflags,
            whole_program,
            RUNTIME.hash,
        );
        session.cache()?.entry("runtime", key, |folder| {
            runtime::write(folder)?;
            let compile = |name| {
                let mut command = match whole_program && !COMPILED_APART.contains(&name) {
                    true => self.command(&["-O3", LTO]),
                    false => self.command(&["-O2"]),
                };
                command
                    .arg("-c")
                    .arg(folder.join(name))
                    .arg("-o")
                    .arg(object(folder, name));
                session.announce(&command);
                command
            };
            let commands = runtime::names(".c").map(compile).collect();
            session.stage("compiling the runtime, once");
            match run_all(commands)? {
                Some(text) => {
                    let text = text.replace(&format!("{}/", folder.display()), "");
                    Err(self.complaint("cannot build the runtime", &text))
                }
                None => Ok(()),
            }
        })
    }

    fn cannot_build_anything(&self, text: &str) -> Diagnostic {
        let target = self.target.0.as_deref().unwrap_or("this machine");
        let error = self.complaint(&format!("cannot build C programs for {target}"), text);
        let lacks_files = [
            "not found",
            "cannot find",
            "cannot open",
            "No such file",
            "emulation",
        ];
        if !lacks_files.iter().any(|words| text.contains(words)) {
            return error;
        }
        let version = tool::run(self.tool.command().arg("-dumpversion"));
        let version = version.map(|report| report.text).unwrap_or_default();
        let major = version.trim().split('.').next().unwrap_or_default();
        let error = error
            .with_note("the target's C library, compiler support library or linker is missing");
        error.with_note(match self.target.debian_packages(major) {
            Some(packages) => format!("on Debian: apt install {packages}"),
            None => "say where they are with --cflags=--sysroot=DIR".into(),
        })
    }

    /// The start of the first error, without the warnings before it.
    fn complaint(&self, what: &str, text: &str) -> Diagnostic {
        let is_cause = |line: &str| {
            ["error", "undefined", "cannot "]
                .iter()
                .any(|it| line.contains(it))
        };
        let first = text.lines().position(is_cause).unwrap_or(0);
        let name = self.tool.path.file_name().unwrap_or_default().display();
        let mut message = format!("{name} {what}");
        for line in text.lines().skip(first).take(SHOWN_LINES) {
            message += &format!("\n{line:.SHOWN_COLUMNS$}");
        }
        Diagnostic::error(message)
    }
}

/// Whether a flag defines a macro such as `LEVEL`, which may be a private name in the runtime too.
fn is_own_macro(flag: &OsString) -> bool {
    let name = flag.to_str().and_then(|it| it.strip_prefix("-D"));
    name.is_some_and(|name| {
        name.starts_with(char::is_uppercase) && !name.starts_with("SP_") && name != "NDEBUG"
    })
}

fn object(folder: &Path, source: &str) -> PathBuf {
    folder.join(source).with_extension("o")
}

/// Runs commands on every core. The result is what the first to fail said.
fn run_all(commands: Vec<Command>) -> Result<Option<String>, Diagnostic> {
    let queue = std::sync::Mutex::new(commands);
    let next = || queue.lock().expect("popping cannot panic").pop();
    let work = || -> Result<Option<String>, Diagnostic> {
        while let Some(mut command) = next() {
            let report = tool::run(&mut command)?;
            if !report.succeeded {
                return Ok(Some(report.text));
            }
        }
        Ok(None)
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        let mut results = workers
            .into_iter()
            .map(|it| it.join().expect("a worker cannot panic"));
        results.find_map(Result::transpose).transpose()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_files_compiled_apart_exist() {
        for name in COMPILED_APART {
            assert!(runtime::names(".c").any(|known| known == name), "{name}");
        }
    }
}
