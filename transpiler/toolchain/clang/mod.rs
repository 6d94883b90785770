//! C to an executable or a library, through clang, `zig cc` or whatever `CC` names.
//!
//! The runtime and each unit become machine code once, and are kept. There is no link-time
//! optimisation between them, which would do that work again for every program and after every edit:
//! what generated code needs inlined is in the runtime's headers.

mod choice;
mod libraries;
mod link;
mod runtime;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::fs;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use runtime::COMPILED_APART;
use sprite_backend::emit::Unit;
use sprite_host::tool::{self, Tool};
use sprite_host::{Host, files, parallel};
use sprite_source::Diagnostic;

use crate::{Config, Level, Product, zig};

/// How much of a C compiler's complaint is shown.
const SHOWN_LINES: usize = 8;
const SHOWN_COLUMNS: usize = 200;

/// The files of a compiled unit.
const OBJECT: &str = "unit.o";
const WARNINGS: &str = "warnings";

pub struct Clang<'a> {
    host: &'a Host,
    config: Config,
    tool: Tool,
    /// Present if the tool is zig.
    zig: Option<zig::Caches>,
    /// The user's flags, but for the macros that are for the program's C alone.
    cflags: Vec<OsString>,
    own_macros: Vec<OsString>,
}

impl Clang<'_> {
    pub fn find(host: &Host, config: Config) -> Result<Clang<'_>, Diagnostic> {
        let tool = choice::compiler(&config)?;
        Clang::new(host, config, tool)
    }

    fn new(host: &Host, config: Config, tool: Tool) -> Result<Clang<'_>, Diagnostic> {
        let zig = zig::is_zig(&tool)
            .then(|| zig::Caches::open(host))
            .transpose()?;
        let (own_macros, mut cflags): (_, Vec<_>) =
            config.cflags.iter().cloned().partition(is_own_macro);
        cflags.splice(
            ..0,
            libraries::compile_flags(&config).iter().map(Into::into),
        );
        Ok(Clang {
            host,
            config,
            tool,
            zig,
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
            product,
            runtime,
            ..
        } = &self.config;
        (&self.tool, target, cflags, level, product, runtime.hash)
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
        let refusal = match self.way_to_link() {
            Ok(way) => return self.build_in(&way, units, include_folders, program),
            Err(refusal) => refusal,
        };
        // Zig has the C library that this clang may lack.
        let may_change = choice::named(&self.config).is_none()
            && self.zig.is_none()
            && !self.config.target.is_bare_metal()
            && refusal.message != tool::INTERRUPTED;
        let Some(tool) = may_change.then(zig::find).flatten() else {
            return Err(refusal);
        };
        let zig = Clang::new(self.host, self.config.clone(), tool)?;
        match zig.way_to_link() {
            Ok(way) => zig.build_in(&way, units, include_folders, program),
            Err(_) => Err(refusal.with_note("zig cannot either, and `--cc zig` shows why")),
        }
    }

    fn build_in(
        &self,
        way: &link::Way,
        units: &[Unit],
        include_folders: &[&Path],
        program: &Path,
    ) -> Result<(), Diagnostic> {
        let scratch = self.host.cache()?.scratch()?;
        if self.config.product == Product::Object {
            let flags = |unit: &Unit| self.amalgamation_flags(unit);
            let objects = self.objects(units, flags, None, include_folders, scratch.path())?;
            return files::write(program, files::read_bytes(&objects[0])?);
        }
        let runtime = self.runtime(way)?;
        let flags = |unit: &Unit| {
            let lto = way.lto().filter(|_| !unit.is_cold);
            [self.level_flag(unit)].into_iter().chain(lto).collect()
        };
        let headers = Some(&*runtime.folder);
        let objects = self.objects(units, flags, headers, include_folders, scratch.path())?;
        self.link(
            way,
            &[objects, runtime.objects].concat(),
            program,
            scratch.path(),
        )
    }

    /// Compiles the units that the cache does not have. `headers` is the folder with the runtime's.
    fn objects(
        &self,
        units: &[Unit],
        flags: impl Fn(&Unit) -> Vec<&'static str> + Sync,
        headers: Option<&Path>,
        include_folders: &[&Path],
        scratch: &Path,
    ) -> Result<Vec<PathBuf>, Diagnostic> {
        // The largest first, so that no core waits long for the last.
        let mut order = Vec::from_iter(0..units.len());
        order.sort_by_key(|&index| Reverse(units[index].text.len()));
        let started = AtomicUsize::new(0);
        let objects = parallel::map(&order, |&index| {
            let (unit, number) = (&units[index], 1 + started.fetch_add(1, Ordering::Relaxed));
            let mut compile = self.command(&flags(unit));
            compile.args(&self.own_macros);
            let flags = Vec::from_iter(compile.get_args().map(OsString::from));
            compile.args(headers.iter().flat_map(|it| [Path::new("-I"), it]));
            let has_own_headers = unit.has_externals && !include_folders.is_empty();
            for folder in include_folders.iter().filter(|_| has_own_headers) {
                // Without its `./`, a name that starts with @ would be read as a file of options.
                compile.arg("-iquote").arg(Path::new(".").join(folder));
            }
            let expansion = has_own_headers
                .then(|| self.expansion(&compile, unit, scratch))
                .transpose()?;
            let runtime = self.config.runtime.hash;
            let key = (&self.tool, flags, runtime, &unit.text, expansion);
            let fill = |folder: &Path| {
                self.host.reporter.stage(&match units.len() {
                    1 => "compiling the C".into(),
                    count => format!("compiling the C, unit {number} of {count}"),
                });
                self.compile(compile, unit, folder)
            };
            Ok::<_, Diagnostic>((index, self.host.cache()?.entry("unit", key, fill)?))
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
        Ok(folders.iter().map(|folder| folder.join(OBJECT)).collect())
    }

    /// The lines of a unit with all that it includes, which stand for the users' headers in its key.
    fn expansion(
        &self,
        compile: &Command,
        unit: &Unit,
        scratch: &Path,
    ) -> Result<Vec<Vec<u8>>, Diagnostic> {
        let [source, expanded] = ["c", "i"].map(|it| scratch.join(&unit.name).with_extension(it));
        files::write(&source, &unit.text)?;
        let mut command = Command::new(compile.get_program());
        self.set_environment(command.args(compile.get_args()));
        self.run_on(command.arg("-E"), &source, &expanded)?;
        let text = files::read_bytes(&expanded)?;
        // The lines that mark places in the source have the name of the scratch folder.
        let passing = scratch.file_name().unwrap_or_default().as_encoded_bytes();
        let lasts = |line: &&[u8]| !line.windows(passing.len()).any(|it| it == passing);
        let lines = text.split(|&byte| byte == b'\n');
        Ok(lines.filter(lasts).map(Vec::from).collect())
    }

    fn compile(&self, mut command: Command, unit: &Unit, folder: &Path) -> Result<(), Diagnostic> {
        let source = folder.join(&unit.name).with_extension("c");
        files::write(&source, &unit.text)?;
        let warnings = self.run_on(command.arg("-c"), &source, &folder.join(OBJECT))?;
        let _ = fs::remove_file(source);
        files::write(&folder.join(WARNINGS), warnings)
    }

    /// Runs the C compiler on a unit's file, and returns its warnings.
    fn run_on(
        &self,
        command: &mut Command,
        source: &Path,
        output: &Path,
    ) -> Result<String, Diagnostic> {
        command.arg(source).arg("-o").arg(output);
        self.host.reporter.command(command);
        let report = tool::run(command)?;
        let text = (report.text).replace(&*source.to_string_lossy(), "<generated C>");
        match report.succeeded {
            true => Ok(text),
            false => Err(self.cannot_build_program(&text)),
        }
    }

    fn cannot_build_program(&self, text: &str) -> Diagnostic {
        let error = self.complaint("cannot build the program", text);
        error.with_note("`-o out.c` writes the C, and -v shows the command")
    }

    /// The user's flags come last, so that they win.
    fn command(&self, flags: &[&str]) -> Command {
        let mut command = self.tool.command();
        let target = &self.config.target;
        match self.zig {
            Some(_) => command.args(zig::flags(target, flags, &self.cflags)),
            None => command.args(target.clang_flags()),
        };
        command
            .args(target.float_flags())
            .args(flags)
            .args(&self.cflags);
        self.set_environment(&mut command);
        command
    }

    fn set_environment(&self, command: &mut Command) {
        command.env("LC_ALL", "C");
        if let Some(caches) = &self.zig {
            caches.give_to(command);
        }
    }

    fn name(&self) -> impl Display {
        self.tool.path.file_name().unwrap_or_default().display()
    }

    /// The start of the first error, without the warnings before it.
    fn complaint(&self, what: &str, text: &str) -> Diagnostic {
        let is_cause = |line: &str| {
            ["error", "ERROR", "undefined", "cannot "]
                .iter()
                .any(|it| line.contains(it))
        };
        let first = text.lines().position(is_cause).unwrap_or(0);
        let mut message = format!("{} {what}", self.name());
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
