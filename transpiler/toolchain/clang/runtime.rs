//! Builds the runtime, once for all programs and levels.
//!
//! Where the linker can, it *merges* the runtime's files into one object, and optimises them together
//! as it does so. A search spends its time in calls from one of them to another.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use sprite_host::{parallel, tool};
use sprite_source::Diagnostic;

use super::Clang;
use super::link::{THIN_LTO, Way};
use crate::runtime;

const MERGED: &str = "merged.o";

/// The files that gain nothing from being optimised with the others, which takes twice as long.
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

pub struct Runtime {
    /// Has the headers.
    pub folder: PathBuf,
    pub objects: Vec<PathBuf>,
}

impl Clang<'_> {
    pub(super) fn runtime(&self, way: &Way) -> Result<Runtime, Diagnostic> {
        let (files, target) = (self.config.runtime, &self.config.target);
        let sources = Vec::from_iter(runtime::names(files, ".c"));
        let objects_in =
            |folder: &Path| Vec::from_iter(sources.iter().map(|it| object(folder, it)));
        let method = (way.lto(), way.can_merge);
        let key = (&self.tool, target, &self.cflags, method, files.hash);
        let folder = self.host.cache()?.entry("runtime", key, |folder| {
            runtime::write(files, folder)?;
            self.host.reporter.stage("compiling the runtime, once");
            parallel::map(&sources, |name| {
                let mut command = self.command(&self.runtime_flags(way, name));
                command.arg("-c").arg(folder.join(name));
                self.run_in_runtime(command.arg("-o").arg(object(folder, name)), folder)
            })?;
            // What stays is read for its checksum in every build.
            let mut spent = Vec::from_iter(sources.iter().map(|it| folder.join(it)));
            if way.can_merge {
                let objects = objects_in(folder);
                self.run_in_runtime(&mut self.merge(&objects, &folder.join(MERGED)), folder)?;
                spent.extend(objects);
            }
            spent.iter().for_each(|it| drop(fs::remove_file(it)));
            Ok(())
        })?;
        let objects = match way.can_merge {
            true => vec![folder.join(MERGED)],
            false => objects_in(&folder),
        };
        Ok(Runtime { folder, objects })
    }

    /// With a section for each function, the linker can drop those that a program does not name.
    fn runtime_flags(&self, way: &Way, source: &str) -> Vec<&'static str> {
        let sections = ["-ffunction-sections", "-fdata-sections"];
        match way.lto() {
            Some(lto) => vec![self.highest_flag(), lto],
            None if self.config.target.is_bare_metal() => vec!["-Os"],
            None if COMPILED_APART.contains(&source) => [&["-O2"], &sections[..]].concat(),
            None if way.can_merge => vec!["-O3", THIN_LTO],
            None => [&["-O3"], &sections[..]].concat(),
        }
    }

    fn run_in_runtime(&self, command: &mut Command, folder: &Path) -> Result<(), Diagnostic> {
        self.host.reporter.command(command);
        let report = tool::run(command)?;
        let text = report.text.replace(&format!("{}/", folder.display()), "");
        match report.succeeded {
            true => Ok(()),
            false => Err(self.complaint("cannot build the runtime", &text)),
        }
    }
}

fn object(folder: &Path, source: &str) -> PathBuf {
    folder.join(source).with_extension("o")
}
