//! What the user sees on standard error: messages, and the stage of a long build.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::diagnostic::Diagnostic;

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

/// One line that names the stage, on a terminal only. It is gone once this is dropped.
pub struct Progress(Option<(Sender<String>, JoinHandle<()>)>);

impl Progress {
    pub fn start() -> Progress {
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

    pub fn stage(&self, stage: &str) {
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
