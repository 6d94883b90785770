//! The machine that the compiler runs on: its files, the cache, and the programs that it starts.
//! All IO goes through here, but for that of the terminal.

pub mod cache;
pub mod file_url;
pub mod files;
pub mod parallel;
pub mod platform;
pub mod tool;

use std::process::Command;
use std::sync::{Arc, OnceLock};

use cache::Cache;
use sprite_source::Diagnostic;

/// Whoever is told how the work goes: a terminal, or an editor. By default nobody listens.
pub trait Reporter: Send + Sync {
    /// The work has come to a stage that may take a while.
    fn stage(&self, _stage: &str) {}

    /// A warning of our own. It may come again for the same subject, such as a module.
    fn warning(&self, _subject: &str, _warning: &Diagnostic) {}

    /// What another program has warned of, in its own words.
    fn tool_warnings(&self, _text: &str) {}

    /// A command is about to run.
    fn command(&self, _command: &Command) {}
}

/// What every step of a build shares.
pub struct Host {
    pub reporter: Arc<dyn Reporter>,
    /// Opened on first use: writing C from ICurry needs none.
    cache: OnceLock<Cache>,
}

impl Host {
    pub fn new(reporter: Arc<dyn Reporter>) -> Host {
        Host {
            reporter,
            cache: OnceLock::new(),
        }
    }

    pub fn cache(&self) -> Result<&Cache, Diagnostic> {
        if let Some(cache) = self.cache.get() {
            return Ok(cache);
        }
        let cache = Cache::open()?;
        Ok(self.cache.get_or_init(|| cache))
    }
}
