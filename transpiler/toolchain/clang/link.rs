//! Linking, and finding out how. What works depends on the versions and the target, so we try.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, slice};

use sprite_host::tool::{Report, Tool};
use sprite_host::{files, platform, tool};
use sprite_source::Diagnostic;

use super::Clang;
use crate::{Level, Product, Target, bare_metal, c_library, zig};

const LTO: &str = "-flto";
const LLD: &str = "-fuse-ld=lld";
pub const THIN_LTO: &str = "-flto=thin";

const TRIAL_PROGRAM: &str = "\
#include <math.h>
#include <stdio.h>
int main(int count, char **words) { return printf(\"%s %f\", *words, sin(count)) < 0; }
";

/// These stand for the objects and the program in the linker's command.
const OBJECTS: &str = platform::NULL_DEVICE;
const PROGRAM: &str = "@PROGRAM@.out";

/// An empty file in the cache's entry for a way.
const CAN_MERGE: &str = "can-merge";

pub struct Way {
    flags: Vec<String>,
    /// What clang would run, if that is known and takes no flags for optimising. Starting clang for it
    /// would be a fifth of the time of an expression at the prompt.
    linker: Vec<String>,
    /// Whether several files can be optimised together into one object.
    pub can_merge: bool,
}

impl Way {
    /// The flag for link-time optimisation of the whole program, if that is done.
    pub fn lto(&self) -> Option<&'static str> {
        self.flags.iter().any(|it| it == LTO).then_some(LTO)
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
    /// Makes one object of machine code from objects of any kind.
    pub(super) fn merge(&self, objects: &[PathBuf], merged: &Path) -> Command {
        let mut command = match self.zig {
            Some(_) => zig::merging_linker(&self.tool),
            None => self.command(&["-O3", THIN_LTO, LLD, "-r", "-nostdlib"]),
        };
        command.args(objects).arg("-o").arg(merged);
        command
    }

    fn target_link_flags(&self) -> Result<Vec<OsString>, Diagnostic> {
        if self.zig.is_some() {
            return Ok(zig::link_flags(&self.config.target, &self.cflags));
        }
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
        scratch: &Path,
    ) -> Result<(), Diagnostic> {
        self.host.reporter.stage("linking the program");
        let (mut ldflags, mut last) = (self.config.ldflags.clone(), self.target_link_flags()?);
        match &self.config.product {
            Product::Program | Product::Object => {}
            Product::Reactor => ldflags.extend(Target::reactor_flags().map(OsString::from)),
            // The user's flags come later, so that they can choose another soname.
            Product::SharedLibrary { prefix } => {
                ldflags.splice(..0, self.shared_link_flags(prefix, program, scratch)?);
                last.retain(|flag| flag == "-lm");
            }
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
        link.args(objects).args(ldflags).args(&way.flags).args(last);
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
    pub(super) fn way_to_link(&self) -> Result<Way, Diagnostic> {
        let is_bare_metal = self.config.target.is_bare_metal();
        // A microcontroller has no room for the parts of the runtime that a program does not reach, and
        // only link-time optimisation finds them all.
        let ways: &[&[&str]] = match is_bare_metal && self.config.level == Level::O3 {
            _ if self.zig.is_some() => &[&[]],
            true => &[&[LTO, LLD], &[LLD], &[]],
            false => &[&[LLD], &[]],
        };
        let trial =
            TRIAL_PROGRAM.to_owned() + &c_library::header_check(self.config.target.0.as_deref());
        let key = (
            &trial,
            &self.tool,
            &self.config.target,
            &self.cflags,
            self.target_link_flags()?,
            ways,
            Tool::find("ld.lld"),
        );
        let entry = self.host.cache()?.entry("linking", key, |folder| {
            self.host.reporter.stage(match self.zig {
                Some(_) => "zig is building its C library for this target, once",
                None => "trying the C compiler",
            });
            let source = folder.join("trial.c");
            files::write(&source, &trial)?;
            let mut complaint = String::new();
            for way in ways {
                let report = self.try_way(way, &source, false)?;
                if report.succeeded {
                    if !is_bare_metal && self.try_way(way, &source, true)?.succeeded {
                        files::write(&folder.join(CAN_MERGE), "")?;
                    }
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
            can_merge: entry.join(CAN_MERGE).exists(),
        })
    }

    /// The last command that `-###` shows, if it has the place for the objects and that for the program.
    fn linker_command(&self, way: &[&str]) -> Option<String> {
        if way != [LLD] {
            return None;
        }
        let mut command = self.command(&["-###", OBJECTS, "-o", PROGRAM]);
        let report = tool::run(command.args(way).args(self.target_link_flags().ok()?)).ok()?;
        let line = report.text.lines().last()?;
        let words = shlex::split(line)?;
        let has_once = |wanted| words.iter().filter(|it| *it == wanted).count() == 1;
        (has_once(OBJECTS) && has_once(PROGRAM)).then(|| line.into())
    }

    /// Builds a program from a source of its name, through a merged object if that is to be tried. One
    /// command would do, but for its temporary files, which fail in some folders.
    fn try_way(&self, way: &[&str], source: &Path, merges: bool) -> Result<Report, Diagnostic> {
        let [object, merged] = ["o", "merged.o"].map(|it| source.with_extension(it));
        let program = self.config.target.executable(&source.with_extension(""));
        let [mut compile, mut link] = [(); 2].map(|()| self.command(&["-O2"]));
        compile.args(way.iter().filter(|&&flag| flag == LTO));
        compile.args(merges.then_some(THIN_LTO));
        compile.arg("-c").arg(source).arg("-o").arg(&object);
        let merge = merges.then(|| self.merge(slice::from_ref(&object), &merged));
        link.arg(if merges { &merged } else { &object }).args(way);
        link.args(self.target_link_flags()?).arg("-o").arg(&program);

        let mut text = String::new();
        for mut command in [Some(compile), merge, Some(link)].into_iter().flatten() {
            self.host.reporter.command(&command);
            let report = tool::run(&mut command)?;
            text += &report.text;
            if !report.succeeded {
                return Ok(Report { text, ..report });
            }
        }
        let _ = [object, merged].map(fs::remove_file);
        let linked = fs::read(&program).unwrap_or_default();
        let mut succeeded = fs::remove_file(program).is_ok();
        if c_library::is_wrongly_linked(self.config.target.0.as_deref(), &linked) {
            (succeeded, text) = (false, c_library::MISMATCH.into());
        }
        Ok(Report { succeeded, text })
    }

    fn cannot_build_anything(&self, text: &str) -> Diagnostic {
        let target = self.config.target.0.as_deref().unwrap_or("this machine");
        let what = format!("cannot build C programs for {target}");
        if text.contains(c_library::MISMATCH) {
            let error = Diagnostic::error(format!("{} {what}", self.name()));
            return self
                .with_remedies(error.with_note("it finds only the C library of another target"));
        }
        let error = self.complaint(&what, text);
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
        self.with_remedies(
            error
                .with_note("the target's C library, compiler support library or linker is missing"),
        )
    }

    /// Says how to get the files of the target.
    fn with_remedies(&self, mut error: Diagnostic) -> Diagnostic {
        if self.zig.is_some() {
            return error.with_note("`zig targets` lists the C libraries that zig has");
        }
        if !self.config.target.is_bare_metal() && zig::find().is_none() {
            error = error.with_note(format!(
                "`{}` gives a C compiler with the libraries of Linux, musl, Windows, macOS and WASI",
                zig::HOW_TO_INSTALL
            ));
        }
        let version = tool::run(self.tool.command().arg("-dumpversion"));
        let version = version.map(|report| report.text).unwrap_or_default();
        let major = version.trim().split('.').next().unwrap_or_default();
        error.with_note(match self.config.target.debian_packages(major) {
            Some(packages) => format!("on Debian: apt install {packages}"),
            None => "say where the target's files are with --cflags=--sysroot=DIR".into(),
        })
    }
}
