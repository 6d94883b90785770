//! What every step of a build shares: the options, the cache, the front end and the terminal.

use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::FxHashSet;

use super::files::cache::Cache;
use super::options::Options;
use super::project::Project;
use super::terminal::{self, Progress};
use super::tools::front_end::FrontEnd;
use crate::diagnostic::Diagnostic;

pub struct Session {
    pub options: Options,
    /// Whether to show no progress, and no warning of our own.
    pub is_quiet: bool,
    /// Opened on first use: writing C from ICurry needs none.
    cache: OnceLock<Cache>,
    front_end: OnceLock<FrontEnd>,
    progress: Mutex<Option<Progress>>,
    /// The warnings that have been shown, each as its subject and its message.
    shown: Mutex<FxHashSet<(String, String)>>,
}

pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    pub fn new(options: Options) -> Session {
        Session {
            options,
            is_quiet: false,
            cache: OnceLock::new(),
            front_end: OnceLock::new(),
            progress: Mutex::new(None),
            shown: Mutex::default(),
        }
    }

    pub fn cache(&self) -> Result<&Cache, Diagnostic> {
        if let Some(cache) = self.cache.get() {
            return Ok(cache);
        }
        let cache = Cache::open()?;
        Ok(self.cache.get_or_init(|| cache))
    }

    pub fn front_end(&self) -> Result<&FrontEnd, Diagnostic> {
        if let Some(front_end) = self.front_end.get() {
            return Ok(front_end);
        }
        let front_end = FrontEnd::find(self)?;
        Ok(self.front_end.get_or_init(|| front_end))
    }

    /// The project that a folder lies in, unless the user wants none.
    pub fn project_around(&self, folder: &Path) -> Result<Option<Project>, Diagnostic> {
        if self.options.nocypm {
            return Ok(None);
        }
        Project::around(folder)
    }

    pub fn stage(&self, stage: &str) {
        if !self.is_quiet {
            let mut progress = locked(&self.progress);
            progress.get_or_insert_with(Progress::start).stage(stage);
        }
    }

    /// Clears the stage from the terminal. Call it before anything else is written there.
    pub fn finish_stages(&self) {
        locked(&self.progress).take();
    }

    /// Shows a warning of our own, once for its subject: a module is read anew for each expression.
    pub fn report_warning(&self, subject: &str, warning: &Diagnostic) {
        let key = (subject.to_owned(), warning.message.clone());
        if !self.is_quiet && locked(&self.shown).insert(key) {
            self.finish_stages();
            terminal::report(warning);
        }
    }

    /// Passes on a tool's warnings, if the user asked for them.
    pub fn warn(&self, text: &str) {
        if self.options.warnings && !text.trim().is_empty() {
            self.finish_stages();
            terminal::say(&format!("{}\n", text.trim()));
        }
    }

    /// Shows a command that is about to run, if the user asked for that.
    pub fn announce(&self, command: &Command) {
        if self.options.verbose {
            self.finish_stages();
            let words = [command.get_program()]
                .into_iter()
                .chain(command.get_args());
            let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
            let line = shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default();
            terminal::say(&format!("{line}\n"));
        }
    }
}
