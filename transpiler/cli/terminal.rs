//! What the user sees on standard error: messages, and the stage of a long build.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustc_hash::FxHashSet;
use sprite_host::Reporter;
use sprite_host::parallel::locked;
use sprite_source::Diagnostic;

/// A build shorter than this shows no stage.
const QUIET_START: Duration = Duration::from_millis(400);
const CLEAR_LINE: &str = "\r\x1b[K";

fn is_capable() -> bool {
    io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// A closed standard error is no reason to panic.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// The lines of a message after its first are another tool's words, and are shown as they are.
pub fn report(diagnostic: &Diagnostic) {
    let colour = is_capable() && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    match diagnostic.message.split_once('\n') {
        Some((headline, quoted)) if diagnostic.location.is_none() => {
            say(&Diagnostic::error(headline).render(colour));
            say(&format!("{quoted}\n"));
            diagnostic
                .notes
                .iter()
                .for_each(|note| say(&format!("note: {note}\n")));
        }
        _ => say(&diagnostic.render(colour)),
    }
}

/// Shows how a build goes.
#[derive(Default)]
pub struct Terminal {
    shows_commands: bool,
    /// Whether to show no stage, and no warning of our own.
    is_quiet: AtomicBool,
    progress: Mutex<Option<Progress>>,
    /// The warnings that have been shown, each as its subject and its message.
    shown: Mutex<FxHashSet<(String, String)>>,
}

impl Terminal {
    pub fn new(shows_commands: bool) -> Terminal {
        Terminal {
            shows_commands,
            ..Terminal::default()
        }
    }

    pub fn is_quiet(&self) -> bool {
        self.is_quiet.load(Ordering::Relaxed)
    }

    pub fn set_quiet(&self, is_quiet: bool) {
        self.is_quiet.store(is_quiet, Ordering::Relaxed);
    }

    /// Clears the stage from the terminal. Call it before anything else is written there.
    pub fn finish_stages(&self) {
        locked(&self.progress).take();
    }
}

impl Reporter for Terminal {
    fn stage(&self, stage: &str) {
        if !self.is_quiet() {
            let mut progress = locked(&self.progress);
            progress.get_or_insert_with(Progress::start).stage(stage);
        }
    }

    /// Once for its subject: a module is read anew for each expression.
    fn warning(&self, subject: &str, warning: &Diagnostic) {
        let key = (subject.to_owned(), warning.message.clone());
        let mut shown = locked(&self.shown);
        if !self.is_quiet() && shown.insert(key) {
            self.finish_stages();
            say(if shown.len() > 1 && warning.location.is_some() {
                "\n"
            } else {
                ""
            });
            report(warning);
        }
    }

    fn tool_warnings(&self, text: &str) {
        if !text.trim().is_empty() {
            self.finish_stages();
            say(&format!("{}\n", text.trim()));
        }
    }

    fn command(&self, command: &Command) {
        if self.shows_commands {
            self.finish_stages();
            let words = [command.get_program()]
                .into_iter()
                .chain(command.get_args());
            let words: Vec<_> = words.map(|word| word.to_string_lossy()).collect();
            let line = shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default();
            say(&format!("{line}\n"));
        }
    }
}

/// One line that names the stage, on a terminal only. It is gone once this is dropped.
struct Progress(Option<(Sender<String>, JoinHandle<()>)>);

impl Progress {
    fn start() -> Progress {
        if !is_capable() {
            return Progress(None);
        }
        let (sender, stages) = mpsc::channel::<String>();
        let painter = thread::Builder::new().spawn(move || {
            let shown_from = std::time::Instant::now() + QUIET_START;
            let mut stage = String::new();
            loop {
                let left = shown_from.saturating_duration_since(std::time::Instant::now());
                match stages.recv_timeout(left) {
                    Ok(next) => stage = next,
                    Err(RecvTimeoutError::Timeout) => break,
                    Err(RecvTimeoutError::Disconnected) => return,
                }
            }
            for stage in [stage].into_iter().chain(stages) {
                say(&format!("{CLEAR_LINE}{stage:.70}..."));
            }
            say(CLEAR_LINE);
        });
        // With no memory for a thread, the build goes on unseen.
        Progress(painter.ok().map(|painter| (sender, painter)))
    }

    fn stage(&self, stage: &str) {
        if let Some((sender, _)) = &self.0 {
            let _ = sender.send(stage.to_owned());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, painter)) = self.0.take() {
            drop(sender);
            let _ = painter.join();
        }
    }
}
