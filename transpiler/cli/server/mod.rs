//! `--lsp`: a language server.
//!
//! | module | job |
//! |---|---|
//! | `transport` | reads and writes messages, whatever comes |
//! | `files`, `uri`, `lines` | the open files, and how the client names files and counts columns |
//! | `client` | what the client can do, and what it is offered |
//! | `diagnostics` | what is published for each file |
//! | `features/` | the answer to each request |
//!
//! One thread does all the work. It takes every message that has come before it checks anything, so
//! a burst of keys costs one check. It checks one file at a time, the last edited first. A message
//! interrupts the check of any other, which later goes on at the module that it had come to.

mod client;
mod diagnostics;
mod features;
mod files;
mod lines;
mod transport;

use std::collections::VecDeque;
use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use client::Client;
use diagnostics::Publisher;
use features::{Context, Failure};
use files::Files;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{LspNotificationMethod as Notice, LspRequestMethod as Question, Uri};
use serde_json::{Value, from_value};
use sprite_project::Config;

/// How often the open files are checked against the disk. Many clients watch no files.
const POLL: Duration = Duration::from_secs(2);

/// `is_verbose` logs each module that is checked.
pub fn serve(config: Config, is_verbose: bool) -> ExitCode {
    // `currypp` starts our front end, which would hand over to the external one.
    // SAFETY: the only other thread waits for this one.
    unsafe { std::env::remove_var("CURRY_FRONTEND") };
    let mut server = Server {
        state: State::New(config),
        is_verbose,
    };
    let has_come = Arc::new(AtomicBool::new(false));
    let (incoming, mut queue) = (transport::listen(has_come.clone()), VecDeque::new());
    loop {
        has_come.store(false, Ordering::Relaxed);
        queue.extend(incoming.try_iter());
        match queue.pop_front() {
            Some(Message::Request(request)) => {
                let id = request.id.clone();
                let answer = match queue.iter().any(|it| cancels(it, &id)) {
                    true => Err(Failure::new(ErrorCode::RequestCanceled, "it was cancelled")),
                    false => guarded(|| server.answer(request))
                        .unwrap_or_else(|it| Err(Failure::new(ErrorCode::InternalError, it))),
                };
                server.log_stages();
                transport::send(match answer {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
                });
            }
            Some(Message::Notification(it)) if it.method == Notice::Exit.as_str() => break,
            Some(Message::Notification(it)) => {
                let method = it.method.clone();
                if let Err(why) =
                    guarded(|| server.obey(it)).and_then(|it| it.map_err(|it| it.to_string()))
                {
                    transport::log(format!("{method} is ignored: {why}"));
                }
            }
            Some(Message::Response(_)) => {}
            None if server.check_next(&has_come) => {}
            None => match incoming.recv_timeout(POLL) {
                Ok(message) => queue.push_back(message),
                Err(RecvTimeoutError::Timeout) => server.poll(),
                Err(RecvTimeoutError::Disconnected) => break,
            },
        }
    }
    match server.state {
        State::ShutDown => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

fn cancels(message: &Message, id: &RequestId) -> bool {
    matches!(message, Message::Notification(it) if it.method == Notice::CancelRequest.as_str()
        && from_value::<RequestId>(it.params["id"].clone()).is_ok_and(|it| it == *id))
}

/// A panic loses only the work at hand: what is remembered is stored only once it is whole.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        format!(
            "a fault in sprite-cc: {}",
            text.unwrap_or("it has no message")
        )
    })
}

struct Server {
    state: State,
    is_verbose: bool,
}

enum State {
    New(Config),
    Running(Box<Session>),
    ShutDown,
}

struct Session {
    client: Client,
    files: Files,
    publisher: Publisher,
}

impl Server {
    fn answer(&mut self, Request { method, params, .. }: Request) -> Result<Value, Failure> {
        let invalid = |message| Err(Failure::new(ErrorCode::InvalidRequest, message));
        match (&mut self.state, Question::from(method.as_str())) {
            (State::New(config), Question::Initialize) => {
                let client = Client::new(&params);
                let offer = client.offer();
                self.state = State::Running(Box::new(Session {
                    files: Files::new(config.clone(), client.encoding, client.folders.clone()),
                    publisher: Publisher::default(),
                    client,
                }));
                Ok(offer)
            }
            (State::New(_), _) => Err(Failure::new(
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            )),
            (State::ShutDown, _) => invalid("the server has been shut down"),
            (State::Running(_), Question::Initialize) => {
                invalid("the server is initialized already")
            }
            (State::Running(_), Question::Shutdown) => {
                self.state = State::ShutDown;
                Ok(Value::Null)
            }
            (State::Running(session), question) => {
                // The client gets a file's diagnostics before any answer about that version of it.
                let uri = params["textDocument"]["uri"].as_str().map(Uri::from);
                if let Some(uri) = uri.filter(|it| session.publisher.is_stale(it)) {
                    session.check(&uri, None);
                }
                let Session { client, files, .. } = &**session;
                Context { client, files }.answer(question, params)
            }
        }
    }

    fn obey(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        let State::Running(session) = &mut self.state else {
            return Ok(());
        };
        let Session {
            client,
            files,
            publisher,
        } = &mut **session;
        let edited = match Notice::from(method.as_str()) {
            Notice::TextDocumentDidOpen => Some(files.open(from_value(params)?)),
            Notice::TextDocumentDidChange => files.change(from_value(params)?),
            Notice::TextDocumentDidClose => {
                files.close(from_value(params)?);
                None
            }
            Notice::TextDocumentDidSave | Notice::WorkspaceDidChangeWatchedFiles => {
                files.workspace.note_save();
                None
            }
            Notice::Initialized => {
                client.watch_request().into_iter().for_each(transport::send);
                return Ok(());
            }
            _ => return Ok(()),
        };
        publisher.invalidate(files, edited);
        Ok(())
    }

    fn poll(&mut self) {
        if let State::Running(session) = &mut self.state {
            session.files.workspace.reread_packages();
            session.publisher.invalidate(&session.files, None);
        }
    }

    /// Returns whether there was a file to check.
    fn check_next(&mut self, has_come: &Arc<AtomicBool>) -> bool {
        let State::Running(session) = &mut self.state else {
            return false;
        };
        let next = session.publisher.next_stale();
        if let Some(uri) = &next {
            session.check(
                uri,
                Some(has_come).filter(|_| !session.publisher.is_edited(uri)),
            );
        }
        self.log_stages();
        next.is_some()
    }

    fn log_stages(&self) {
        if let State::Running(session) = &self.state {
            let stages = session.files.workspace.take_stages().into_iter();
            stages.filter(|_| self.is_verbose).for_each(transport::log);
        }
    }
}

impl Session {
    /// The file stays stale if the flag is set meanwhile.
    fn check(&mut self, uri: &Uri, interruption: Option<&Arc<AtomicBool>>) {
        self.files.workspace.set_interruption(interruption.cloned());
        let found = guarded(|| diagnostics::find(&self.files, uri));
        let found = found.unwrap_or_else(|fault| diagnostics::of_whole_file(uri, fault));
        self.files.workspace.set_interruption(None);
        if !interruption.is_some_and(|it| it.load(Ordering::Relaxed)) {
            self.publisher.publish(&self.files, uri, found);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_message() {
        let outcome = guarded(|| Vec::<u8>::new().remove(0));
        assert!(
            outcome
                .unwrap_err()
                .starts_with("a fault in sprite-cc: removal index")
        );
        assert_eq!(guarded(|| 1), Ok(1));
    }
}
