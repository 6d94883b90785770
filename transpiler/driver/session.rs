//! What every step of a build shares: the options, the cache and the terminal.

use std::cell::{OnceCell, RefCell};
use std::process::Command;

use super::cache::Cache;
use super::options::Options;
use super::terminal::{self, Progress};
use crate::diagnostic::Diagnostic;

pub struct Session {
    pub options: Options,
    /// Opened on first use: writing C from ICurry needs none.
    cache: OnceCell<Cache>,
    progress: RefCell<Option<Progress>>,
}

impl Session {
    pub fn new(options: Options) -> Session {
        Session {
            options,
            cache: OnceCell::new(),
            progress: RefCell::new(None),
        }
    }

    pub fn cache(&self) -> Result<&Cache, Diagnostic> {
        if let Some(cache) = self.cache.get() {
            return Ok(cache);
        }
        let cache = Cache::open()?;
        Ok(self.cache.get_or_init(|| cache))
    }

    pub fn stage(&self, stage: &str) {
        self.progress
            .borrow_mut()
            .get_or_insert_with(Progress::start)
            .stage(stage);
    }

    /// Clears the stage from the terminal. Call it before anything else is written there.
    pub fn finish_stages(&self) {
        self.progress.take();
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
