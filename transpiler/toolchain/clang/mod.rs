//! C to an executable, through clang or whatever `CC` names.

mod link;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use sprite_backend::emit::Unit;
use sprite_host::tool::{self, Tool};
use sprite_host::{Host, files, parallel};
use sprite_source::Diagnostic;

use crate::{Config, Level, runtime};

/// How much of a C compiler's complaint is shown.
const SHOWN_LINES: usize = 8;
const SHOWN_COLUMNS: usize = 200;

/// The files of a compiled unit.
const OBJECT: &str = "unit.o";
const WARNINGS: &str = "warnings";

/// The runtime's files that gain nothing from meeting the program in link-time optimisation, which
/// would compile them anew for every program.
pub const COMPILED_APART: [&str; 44] = [
    "board.c",
    "chunks.c",
    "cleanups.c",
    "compact.c",
    "copy.c",
    "crew.c",
    "digits.c",
    "division.c",
    "fatal.c",
    "float_text.c",
    "handles.c",
    "jobs.c",
    "magnitude.c",
    "options.c",
    "os.c",
    "output.c",
    "parcel.c",
    "placement.c",
    "plain.c",
    "plan.c",
    "posix.c",
    "prim_io.c",
    "prim_number.c",
    "prim_system.c",
    "print.c",
    "processes.c",
    "products.c",
    "reflect.c",
    "region.c",
    "rows.c",
    "seal.c",
    "search_tree.c",
    "shards.c",
    "slots.c",
    "spread.c",
    "stats.c",
    "streams.c",
    "system_services.c",
    "transform.c",
    "utf8.c",
    "wide.c",
    "windows.c",
    "windows_processes.c",
    "worker.c",
];

pub struct Clang<'a> {
    host: &'a Host,
    config: Config,
    tool: Tool,
    /// The user's flags, but for the macros that are for the program's C alone.
    cflags: Vec<OsString>,
    own_macros: Vec<OsString>,
}

impl Clang<'_> {
    pub fn find(host: &Host, config: Config) -> Result<Clang<'_>, Diagnostic> {
        let named = (config.compiler.clone().map(OsString::from)).or(env::var_os("CC"));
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
        let (own_macros, cflags) = config.cflags.iter().cloned().partition(is_own_macro);
        Ok(Clang {
            host,
            config,
            tool,
            cflags,
            own_macros,
        })
    }

    /// What decides the result of a build, besides the C and the flags for linking.
    pub fn cache_key(&self) -> impl Hash {
        let Config {
            target,
            level,
            cflags,
            runtime,
            ..
        } = &self.config;
        (&self.tool, target, cflags, level, runtime.hash)
    }

    fn level_flag(&self, unit: &Unit) -> &'static str {
        match self.config.level {
            _ if unit.is_cold => "-O0",
            Level::O0 => "-O0",
            Level::O1 => "-O1",
            Level::O2 => "-O2",
            Level::O3 => self.highest_flag(),
        }
    }

    /// A microcontroller has little room for code.
    fn highest_flag(&self) -> &'static str {
        if self.config.target.is_bare_metal() {
            "-Os"
        } else {
            "-O3"
        }
    }

    /// Builds `program`. The C of the externals may include files from `include_folders`.
    pub fn build(
        &self,
        units: &[Unit],
        include_folders: &[&Path],
        program: &Path,
    ) -> Result<(), Diagnostic> {
        let way = self.way_to_link(units.len() > 1)?;
        let lto = way.lto();
        let runtime = self.runtime(lto)?;
        let scratch = self.host.cache()?.scratch()?;
        // The largest first, so that no core waits long for the last.
        let mut order = Vec::from_iter(0..units.len());
        order.sort_by_key(|&index| Reverse(units[index].text.len()));
        let started = AtomicUsize::new(0);
        let objects = parallel::map(&order, |&index| {
            let (unit, number) = (&units[index], 1 + started.fetch_add(1, Ordering::Relaxed));
            let mut compile = self.command(&[self.level_flag(unit)]);
            compile
                .args(lto.filter(|_| !unit.is_cold))
                .args(&self.own_macros);
            let key = (
                &self.tool,
                Vec::from_iter(compile.get_args().map(OsString::from)),
                self.config.runtime.hash,
                &unit.text,
            );
            compile.arg("-I").arg(&runtime);
            let has_own_headers = unit.has_externals && !include_folders.is_empty();
            for folder in include_folders.iter().filter(|_| has_own_headers) {
                // Without its `./`, a name that starts with @ would be read as a file of options.
                compile.arg("-iquote").arg(Path::new(".").join(folder));
            }
            let fill = |folder: &Path| {
                self.host.reporter.stage(&match units.len() {
                    1 => "compiling the C".into(),
                    count => format!("compiling the C, unit {number} of {count}"),
                });
                self.compile(compile, unit, folder)
            };
            // We do not know the users' headers, so what may include them is compiled each time.
            let folder = match has_own_headers {
                true => {
                    let folder = scratch.path().join(index.to_string());
                    fill(&folder).map(|()| folder)?
                }
                false => self.host.cache()?.entry("unit", key, fill)?,
            };
            Ok::<_, Diagnostic>((index, folder))
        })?;
        let folders = BTreeMap::from_iter(objects)
            .into_values()
            .collect::<Vec<_>>();
        if self.config.reports_warnings {
            for folder in &folders {
                self.host
                    .reporter
                    .tool_warnings(&files::read(&folder.join(WARNINGS))?.text);
            }
        }
        let objects = folders.iter().map(|folder| folder.join(OBJECT));
        let objects = objects
            .chain(runtime::names(self.config.runtime, ".c").map(|name| object(&runtime, name)));
        self.link(&way, &Vec::from_iter(objects), program)
    }

    fn compile(&self, mut command: Command, unit: &Unit, folder: &Path) -> Result<(), Diagnostic> {
        let source = folder.join(&unit.name).with_extension("c");
        files::write(&source, &unit.text)?;
        self.host.reporter.command(
            command
                .arg("-c")
                .arg(&source)
                .arg("-o")
                .arg(folder.join(OBJECT)),
        );
        let report = tool::run(&mut command)?;
        let text = report
            .text
            .replace(&*source.to_string_lossy(), "<generated C>");
        if !report.succeeded {
            return Err(self.cannot_build_program(&text));
        }
        let _ = fs::remove_file(source);
        files::write(&folder.join(WARNINGS), text)
    }

    fn cannot_build_program(&self, text: &str) -> Diagnostic {
        let error = self.complaint("cannot build the program", text);
        error.with_note("`-o out.c` writes the C, and -v shows the command")
    }

    /// The user's flags come last, so that they win.
    fn command(&self, flags: &[&str]) -> Command {
        let mut command = self.tool.command();
        command
            .args(self.config.target.compile_flags())
            .args(flags)
            .args(&self.cflags);
        command.env("LC_ALL", "C");
        command
    }

    /// The folder with the runtime's headers and objects. They are optimised at every level, since
    /// they are built once.
    fn runtime(&self, lto: Option<&str>) -> Result<PathBuf, Diagnostic> {
        let key = (
            &self.tool,
            &self.config.target,
            &self.cflags,
            lto,
            self.config.runtime.hash,
        );
        self.host.cache()?.entry("runtime", key, |folder| {
            runtime::write(self.config.runtime, folder)?;
            self.host.reporter.stage("compiling the runtime, once");
            let compile = |name: &&str| {
                let is_apart = COMPILED_APART.contains(name) && !self.config.target.is_bare_metal();
                let mut command = match lto.filter(|_| !is_apart) {
                    Some(lto) => self.command(&[self.highest_flag(), lto]),
                    None if self.config.target.is_bare_metal() => self.command(&["-Os"]),
                    None => self.command(&["-O2", "-ffunction-sections", "-fdata-sections"]),
                };
                command.arg("-c").arg(folder.join(name));
                self.host
                    .reporter
                    .command(command.arg("-o").arg(object(folder, name)));
                let report = tool::run(&mut command)?;
                let text = report.text.replace(&format!("{}/", folder.display()), "");
                match report.succeeded {
                    true => Ok(()),
                    false => Err(self.complaint("cannot build the runtime", &text)),
                }
            };
            parallel::map(
                &Vec::from_iter(runtime::names(self.config.runtime, ".c")),
                compile,
            )
            .map(drop)
        })
    }

    /// The start of the first error, without the warnings before it.
    fn complaint(&self, what: &str, text: &str) -> Diagnostic {
        let is_cause = |line: &str| {
            ["error", "ERROR", "undefined", "cannot "]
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
