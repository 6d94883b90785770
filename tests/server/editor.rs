//! A client, with a folder of files.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::common::{COMPILER, Folder};

const CURSOR: &str = "$0";
/// A guard against a hang.
const PATIENCE: Duration = Duration::from_secs(120);

pub const MANIFEST: &str = r#"{"name": "app", "version": "1.0.0", "synopsis": "A test",
    "dependencies": {"dep": ">= 1.0.0"}, "testsuite": {"src-dir": "test"}}"#;
/// The files of the package that [`MANIFEST`] needs.
pub const DEPENDENCY: [(&str, &str); 2] = [
    (
        ".cpm/packages/dep-1.0.0/package.json",
        r#"{"name": "dep", "version": "1.0.0", "synopsis": "A test"}"#,
    ),
    (
        ".cpm/packages/dep-1.0.0/src/Dep.curry",
        "module Dep where\n-- Is given.\ngiven :: Int\ngiven = 1\n",
    ),
];

pub struct Editor {
    pub folder: Folder,
    pub server: Child,
    /// Anything on standard output that is no message ends it.
    messages: Receiver<Value>,
    /// The texts of the open files, by URI.
    open: BTreeMap<String, String>,
    published: BTreeMap<String, Value>,
    log: Vec<String>,
    /// The parameters of a request about the cursor.
    pub cursor: Value,
    requests: i32,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length: usize = header
        .strip_prefix("Content-Length: ")?
        .trim()
        .parse()
        .ok()?;
    let mut body = vec![0; length + 2];
    Read::read_exact(output, &mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// Columns count UTF-16 units.
fn position(before: &str) -> Value {
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

fn offset(text: &str, wanted: &Value) -> usize {
    let mut offsets = text.char_indices().map(|it| it.0).chain([text.len()]);
    offsets
        .find(|&it| position(&text[..it]) == *wanted)
        .unwrap()
}

/// As `1:4-7`, from 0, with the last line only if that is another.
pub fn shown_range(range: &Value) -> String {
    let (start, end) = (&range["start"], &range["end"]);
    let last_line = if end["line"] == start["line"] {
        String::new()
    } else {
        format!("{}:", end["line"])
    };
    format!(
        "{}:{}-{last_line}{}",
        start["line"], start["character"], end["character"]
    )
}

pub fn elements(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

pub fn text(string: &Value) -> &str {
    string
        .as_str()
        .unwrap_or_else(|| panic!("{string} is no string"))
}

impl Editor {
    /// Before `initialize`.
    pub fn spawn(folder: Folder, prepare: impl FnOnce(&Folder, &mut Command)) -> Self {
        let mut command = folder.command(COMPILER);
        command
            .args(["--lsp", "-v"])
            .env("HOME", folder.path("home"));
        prepare(
            &folder,
            command.stdin(Stdio::piped()).stdout(Stdio::piped()),
        );
        let mut server = command.spawn().unwrap();
        let (mut output, (sender, messages)) = (
            BufReader::new(server.stdout.take().unwrap()),
            mpsc::channel(),
        );
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it).ok())
        });
        let (open, published, log, cursor, requests) = Default::default();
        Self {
            folder,
            server,
            messages,
            open,
            published,
            log,
            cursor,
            requests,
        }
    }

    /// Gives the server's capabilities.
    pub fn initialize(&mut self, capabilities: Value) -> Value {
        let params = json!({"rootUri": self.uri(""), "capabilities": capabilities});
        let result = self.result("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    /// Writes the files, and opens the one with the cursor.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let mut editor = Self::spawn(Folder::new(), |_, _| {});
        editor.initialize(json!({}));
        files
            .iter()
            .for_each(|(name, text)| editor.folder.write(name, text.replace(CURSOR, "")));
        files
            .iter()
            .filter(|it| it.1.contains(CURSOR))
            .for_each(|(name, text)| editor.open(name, text));
        editor
    }

    /// The module `M`.
    pub fn of(source: &str) -> Self {
        Self::with(&[("M.curry", source)])
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        match name.contains(':') {
            true => name.into(),
            false => format!("file://{}", self.folder.path(name).display()),
        }
    }

    fn name(&self, uri: &str) -> String {
        uri.trim_start_matches(&self.uri("")).into()
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn send_text(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_text(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    pub fn receive(&mut self) -> Value {
        let message = self
            .messages
            .recv_timeout(PATIENCE)
            .expect("the server has not answered");
        let params = &message["params"];
        match message["method"].as_str() {
            Some("textDocument/publishDiagnostics") => {
                _ = self
                    .published
                    .insert(text(&params["uri"]).into(), params.clone())
            }
            Some("window/logMessage") => self.log.push(text(&params["message"]).into()),
            _ => {}
        }
        message
    }

    pub fn next_response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|it| it["method"].is_null())
            .unwrap()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        self.send_text(
            &json!({"jsonrpc": "2.0", "id": self.requests, "method": method, "params": params})
                .to_string(),
        );
        let response = self.next_response();
        assert_eq!(response["id"], self.requests, "{response}");
        response
    }

    #[track_caller]
    pub fn result(&mut self, method: &str, params: Value) -> Value {
        let response = self.request(method, params);
        response
            .get("result")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    /// The parameters of a request about the cursor, with those of `more`.
    pub fn at_cursor(&self, mut more: Value) -> Value {
        more.as_object_mut()
            .unwrap()
            .extend(self.cursor.as_object().unwrap().clone());
        more
    }

    /// `method` is without `textDocument/`.
    #[track_caller]
    pub fn ask(&mut self, method: &str, more: Value) -> Value {
        self.result(&format!("textDocument/{method}"), self.at_cursor(more))
    }

    /// Opens the file, or replaces its text. The disk is left as it is.
    pub fn open(&mut self, name: &str, marked: &str) {
        let (uri, text) = (self.uri(name), marked.replace(CURSOR, ""));
        let before = marked.split_once(CURSOR).map_or("", |it| it.0);
        self.cursor = json!({"textDocument": {"uri": uri}, "position": position(before)});
        match self.open.insert(uri.clone(), text.clone()) {
            Some(_) => self.change(name, json!([{"text": text}])),
            None => {
                let document =
                    json!({"uri": uri, "languageId": "curry", "version": 1, "text": text});
                self.notify("textDocument/didOpen", json!({"textDocument": document}));
            }
        }
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": 2});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    pub fn save(&mut self, name: &str) {
        self.folder.write(name, &self.open[&self.uri(name)]);
        self.notify(
            "textDocument/didSave",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(&self.uri(name));
        self.notify(
            "textDocument/didClose",
            json!({"textDocument": {"uri": self.uri(name)}}),
        );
    }

    /// A file's diagnostics come before any answer about it.
    fn settle(&mut self) {
        for uri in Vec::from_iter(self.open.keys().cloned()) {
            self.result(
                "textDocument/documentSymbol",
                json!({"textDocument": {"uri": uri}}),
            );
        }
        self.request("no/method", Value::Null);
    }

    pub fn published(&mut self, name: &str) -> Value {
        self.settle();
        self.published
            .get(&self.uri(name))
            .cloned()
            .unwrap_or_default()
    }

    /// Each as `error 1:4-7`.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        let show = |it: &Value| {
            format!(
                "{} {}",
                if it["severity"] == 1 {
                    "error"
                } else {
                    "warning"
                },
                shown_range(&it["range"])
            )
        };
        elements(&self.published(name)["diagnostics"])
            .map(show)
            .collect()
    }

    pub fn messages(&mut self, name: &str) -> String {
        let published = self.published(name);
        Vec::from_iter(elements(&published["diagnostics"]).map(|it| text(&it["message"])))
            .join("\n")
    }

    /// The modules that were checked since the last call, in order of their names.
    pub fn checked(&mut self) -> Vec<String> {
        self.settle();
        let log = std::mem::take(&mut self.log);
        let mut names = Vec::from_iter(
            log.iter()
                .filter_map(|it| it.strip_prefix("checking "))
                .map(String::from),
        );
        names.sort();
        names
    }

    pub fn hover(&mut self) -> String {
        self.ask("hover", json!({}))["contents"]["value"]
            .as_str()
            .unwrap_or("nothing")
            .into()
    }

    /// As `M.curry 1:4-7`.
    pub fn shown_location(&self, location: &Value) -> String {
        format!(
            "{} {}",
            self.name(text(&location["uri"])),
            shown_range(&location["range"])
        )
    }

    /// The new text of each file that a workspace edit changes, by name.
    pub fn edited(&self, edit: &Value) -> BTreeMap<String, String> {
        let apply = |(uri, edits): (&String, &Value)| {
            let name = self.name(uri);
            let old = self
                .open
                .get(uri)
                .cloned()
                .unwrap_or_else(|| self.folder.read(&name));
            let mut new = old.clone();
            for edit in Vec::from_iter(elements(edits)).into_iter().rev() {
                let [start, end] = ["start", "end"].map(|it| offset(&old, &edit["range"][it]));
                new.replace_range(start..end, text(&edit["newText"]));
            }
            (name, new)
        };
        edit["changes"]
            .as_object()
            .unwrap()
            .iter()
            .map(apply)
            .collect()
    }
}

impl Drop for Editor {
    /// The server ends with its input.
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}
