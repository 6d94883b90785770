//! Messages on standard input and output.
//!
//! `lsp-server` ends its connection at the first faulty message, and allocates whatever length a header
//! claims. So messages are read here: a faulty one gets an error, and reading goes on at the next header.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification};
use lsp_types::{LogMessageParams, LspNotificationMethod, MessageType};
use serde_json::{Value, json};

const LENGTH: &str = "content-length:";
/// A longer message is taken for a faulty header.
const LONGEST_MESSAGE: u64 = 1 << 28;
const LONGEST_HEADER: u64 = 1 << 16;

/// If the client has gone, the input ends too.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn log(message: String) {
    let (method, kind) = (LspNotificationMethod::WindowLogMessage, MessageType::Log);
    send(Notification::new(
        method.as_str().into(),
        LogMessageParams { kind, message },
    ));
}

/// The error may have no id, which a `Response` cannot say.
fn refuse(id: &Value, code: ErrorCode, message: &str) {
    let error = json!({"code": code as i32, "message": message});
    let text = json!({"jsonrpc": "2.0", "id": id, "error": error}).to_string();
    let mut output = io::stdout().lock();
    let _ = write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())
        .and_then(|()| output.flush());
}

/// The messages that are well formed, until the input ends. `has_come` is set after each.
pub fn listen(has_come: Arc<AtomicBool>) -> Receiver<Message> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        let bodies = std::iter::from_fn(|| next_body(&mut input));
        for message in bodies.filter_map(|it| parse(&it)) {
            let _ = sender.send(message);
            has_come.store(true, Ordering::Relaxed);
        }
    });
    receiver
}

/// It skips all before the next length, such as the rest of a message whose own was too small.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        let read = input.take(LONGEST_HEADER).read_until(b'\n', &mut line);
        read.ok().filter(|&it| it > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number
                .trim()
                .parse()
                .ok()
                .filter(|&it| it <= LONGEST_MESSAGE);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(body);
        }
    }
}

fn parse(body: &[u8]) -> Option<Message> {
    let text = String::from_utf8_lossy(body);
    let value = serde_json::from_str::<Value>(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)))
        .inspect_err(|error| refuse(&Value::Null, ErrorCode::ParseError, &error.to_string()))
        .ok()?;
    let (id, is_answer) = (
        value["id"].clone(),
        value.get("result").or(value.get("error")).is_some(),
    );
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Some(message),
        Ok(message @ Message::Notification(_)) if id.is_null() => Some(message),
        // No answer of the client's matters, and an error about one could start an endless exchange.
        _ if is_answer => None,
        _ => {
            refuse(
                &id,
                ErrorCode::InvalidRequest,
                "this is neither a request nor a notification",
            );
            None
        }
    }
}

/// A client in JavaScript may send half of a character, and losing that edit would leave us with another
/// text than it has.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut result, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        result += &rest[..start];
        rest = &rest[start..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        result += if is_lone { "\\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    result + rest
}
