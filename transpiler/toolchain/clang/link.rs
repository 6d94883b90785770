//! Linking, and finding out how. What works depends on the versions and the target, so we try.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sprite_host::tool::{Report, Tool};
use sprite_host::{files, parallel, platform, tool};
use sprite_source::Diagnostic;

use super::Clang;
use crate::{Level, Target, bare_metal};

const LTO: &str = "-flto";
const LLD: &str = "-fuse-ld=lld";
const THIN_LTO: &str = "-flto=thin";

const TRIAL_PROGRAM: &str = "\
#include <math.h>
#include <stdio.h>
int main(int count, char **words) { return printf(\"%s %f\", *words, sin(count)) < 0; }
";

/// These stand for the objects and the program in the linker's command.
const OBJECTS: &str = platform::NULL_DEVICE;
const PROGRAM: &str = "@PROGRAM@.out";

pub struct Way {
    flags: Vec<String>,
    /// What clang would run, if that is known and takes no flags for optimising. Starting clang for it
    /// would be a fifth of the time of an expression at the prompt.
    linker: Vec<String>,
}

impl Way {
    pub fn lto(&self) -> Option<&str> {
        self.flags
            .iter()
            .map(String::as_str)
            .find(|it| it.starts_with(LTO))
    }

    fn direct_command(&self, objects: &[PathBuf], program: &Path) -> Option<Command> {
        let (linker, words) = self.linker.split_first()?;
        let mut command = Command::new(linker);
        for word in words {
            match word.as_str() {
                OBJECTS => command.args(objects),
                PROGRAM => command.arg(program),
                _ => command.arg(word),
            };
        }
        Some(command)
    }
}

impl Clang<'_> {
    /// With these the linker too optimises only what an edit has touched. It prunes the folder itself.
    fn cache_flags(&self, way: &[impl AsRef<str>]) -> Result<Vec<OsString>, Diagnostic> {
        if !way.iter().map(AsRef::as_ref).eq([THIN_LTO, LLD]) {
            return Ok(Vec::new());
        }
        let mut folder = OsString::from("--thinlto-cache-dir=");
        folder.push(self.host.cache()?.lasting_file("thinlto"));
        let jobs = format!("-flto-jobs={}", parallel::cores());
        Ok(vec!["-Xlinker".into(), folder, jobs.into()])
    }

    fn target_link_flags(&self) -> Result<Vec<OsString>, Diagnostic> {
        let (config, mut flags) = (&self.config, self.config.target.link_flags());
        if config.target.is_bare_metal() {
            flags.extend(bare_metal::memory_map_flags(
                self.host,
                config.runtime,
                &config.ldflags,
            )?);
        }
        Ok(flags)
    }

    pub(super) fn link(
        &self,
        way: &Way,
        objects: &[PathBuf],
        program: &Path,
    ) -> Result<(), Diagnostic> {
        self.host.reporter.stage("linking the program");
        let mut ldflags = self.config.ldflags.clone();
        if self.config.is_reactor {
            ldflags.extend(Target::reactor_flags().map(OsString::from));
        }
        if let Some(mut link) = way
            .direct_command(objects, program)
            .filter(|_| ldflags.is_empty())
        {
            self.host.reporter.command(&link);
            // The system's files may have moved since. Clang then finds them, or says what is wrong.
            if tool::run(&mut link).is_ok_and(|report| report.succeeded && report.text.is_empty()) {
                return Ok(());
            }
        }
        let mut link = self.command(&[if self.config.level == Level::O3 {
            "-O3"
        } else {
            "-O2"
        }]);
        link.args(objects).args(ldflags).args(&way.flags);
        link.args(self.cache_flags(&way.flags)?);
        link.args(self.target_link_flags()?);
        self.host.reporter.command(link.arg("-o").arg(program));
        let report = tool::run(&mut link)?;
        if !report.succeeded || !program.is_file() {
            return Err(self.cannot_build_program(&report.text));
        }
        if self.config.reports_warnings {
            self.host.reporter.tool_warnings(&report.text);
        }
        Ok(())
    }

    /// The best that works.
    pub(super) fn way_to_link(&self, has_several_units: bool) -> Result<Way, Diagnostic> {
        // Full LTO takes one core, and does the runtime and every unit anew for each edit.
        let ways: &[&[&str]] = match (self.config.level, has_several_units) {
            // Only full LTO finds all that a program does not reach.
            (Level::O3, _) if self.config.target.is_bare_metal() => &[&[LTO, LLD], &[LLD], &[]],
            (Level::O3, false) => &[&[THIN_LTO, LLD], &[LTO, LLD], &[LTO], &[LLD], &[]],
            (Level::O3, true) => &[&[THIN_LTO, LLD], &[THIN_LTO], &[LLD], &[]],
            _ => &[&[LLD], &[]],
        };
        let key = (
            &self.tool,
            &self.config.target,
            &self.cflags,
            self.target_link_flags()?,
            ways,
            Tool::find("ld.lld"),
        );
        let entry = self.host.cache()?.entry("linking", key, |folder| {
            self.host.reporter.stage("trying the C compiler");
            let source = folder.join("trial.c");
            files::write(&source, TRIAL_PROGRAM)?;
            let mut complaint = String::new();
            for way in ways {
                let report = self.try_way(way, &source)?;
                if report.succeeded {
                    let linker = self.linker_command(way).unwrap_or_default();
                    files::write(&folder.join("linker"), linker)?;
                    return files::write(&folder.join("flags"), way.join(" "));
                }
                complaint = report.text.replace(&*source.to_string_lossy(), "trial.c");
            }
            Err(self.cannot_build_anything(&complaint))
        })?;
        let words =
            |name| Ok(shlex::split(&files::read(&entry.join(name))?.text).unwrap_or_default());
        Ok::<_, Diagnostic>(Way {
            flags: words("flags")?,
            linker: words("linker")?,
        })
    }

    /// The last command that `-###` shows, if it has the place for the objects and that for the program.
    fn linker_command(&self, way: &[&str]) -> Option<String> {
        let mut command = self.command(&["-###", OBJECTS, "-o", PROGRAM]);
        let report = tool::run(command.args(way).args(self.target_link_flags().ok()?)).ok()?;
        let line = report.text.lines().last()?;
        let words = shlex::split(line)?;
        let has_once = |wanted| words.iter().filter(|it| *it == wanted).count() == 1;
        (way == [LLD] && has_once(OBJECTS) && has_once(PROGRAM)).then(|| line.into())
    }

    /// Builds a program from a source of its name. One command would do, but for its temporary files,
    /// which fail in some folders.
    fn try_way(&self, way: &[&str], source: &Path) -> Result<Report, Diagnostic> {
        let object = source.with_extension("o");
        let program = self.config.target.executable(&source.with_extension(""));
        let [mut compile, mut link] = [(); 2].map(|()| self.command(&["-O2"]));
        compile.args(way.iter().filter(|flag| flag.starts_with(LTO)));
        self.host
            .reporter
            .command(compile.arg("-c").arg(source).arg("-o").arg(&object));
        let compiled = tool::run(&mut compile)?;
        if !compiled.succeeded {
            return Ok(compiled);
        }
        link.arg(&object).args(way).args(self.cache_flags(way)?);
        link.args(self.target_link_flags()?);
        self.host.reporter.command(link.arg("-o").arg(&program));
        let linked = tool::run(&mut link)?;
        let _ = fs::remove_file(object);
        Ok(Report {
            succeeded: linked.succeeded && fs::remove_file(program).is_ok(),
            text: compiled.text + &linked.text,
        })
    }

    fn cannot_build_anything(&self, text: &str) -> Diagnostic {
        let target = self.config.target.0.as_deref().unwrap_or("this machine");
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
        error.with_note(match self.config.target.debian_packages(major) {
            Some(packages) => format!("on Debian: apt install {packages}"),
            None => "say where they are with --cflags=--sysroot=DIR".into(),
        })
    }
}
