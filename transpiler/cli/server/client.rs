//! What the client says that it can do, and what it is offered.
//!
//! Its capabilities are read as plain JSON. Clients send those of many versions of the protocol, and one
//! that does not fit today's types must not keep the server from starting.

use std::path::PathBuf;

use lsp_server::Request;
use lsp_types::LspRequestMethod;
use serde_json::{Value, json};
use sprite_host::file_url;
use sprite_project::identity;

use super::lines::Encoding;

const ENCODINGS: [(&str, Encoding); 3] = [
    ("utf-8", Encoding::Utf8),
    ("utf-16", Encoding::Utf16),
    ("utf-32", Encoding::Utf32),
];

pub struct Client {
    pub encoding: Encoding,
    pub folders: Vec<PathBuf>,
    pub shows_markdown: bool,
    pub nests_symbols: bool,
    /// Whether an edit can name the version of the text that it is for.
    pub takes_versions: bool,
    watches_files: bool,
}

fn elements(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

impl Client {
    /// From the parameters of `initialize`.
    pub fn new(params: &Value) -> Self {
        let can = &params["capabilities"];
        let (document, workspace) = (&can["textDocument"], &can["workspace"]);
        let known = |name: &Value| ENCODINGS.iter().find(|it| name == it.0);
        let preferred = elements(&can["general"]["positionEncodings"]).find_map(known);
        let folders = elements(&params["workspaceFolders"]).map(|it| &it["uri"]);
        let folders = folders
            .chain([&params["rootUri"]])
            .filter_map(Value::as_str);
        Self {
            encoding: preferred.map_or(Encoding::Utf16, |it| it.1),
            folders: folders
                .filter_map(|it| file_url::to_path(&String::from(it)))
                .collect(),
            shows_markdown: document["hover"]["contentFormat"][0] != "plaintext"
                || elements(&document["hover"]["contentFormat"]).any(|it| it == "markdown"),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_versions: workspace["workspaceEdit"]["documentChanges"] == true,
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
        }
    }

    /// The result of `initialize`.
    pub fn offer(&self) -> Value {
        let encoding = ENCODINGS.iter().find(|it| it.1 == self.encoding);
        json!({
            "serverInfo": {"name": "sprite-cc", "version": identity::VERSION},
            "capabilities": {
                "positionEncoding": encoding.map(|it| it.0),
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::Incremental,
                    "save": {"includeText": false},
                },
                "hoverProvider": true,
                "definitionProvider": true,
                "referencesProvider": true,
                "documentHighlightProvider": true,
                "documentSymbolProvider": true,
                "renameProvider": {"prepareProvider": true},
                "codeActionProvider": {"codeActionKinds": [lsp_types::CodeActionKind::QuickFix]},
                "completionProvider": {"triggerCharacters": ["."], "resolveProvider": true},
            },
        })
    }

    /// Asks to be told of changes on disk, if the client can tell.
    pub fn watch_request(&self) -> Option<Request> {
        let patterns = ["**/*.{curry,lcurry,icurry}", "**/package.json"];
        let watchers = patterns.map(|it| json!({"globPattern": it}));
        let registration = json!({
            "id": "files",
            "method": lsp_types::LspNotificationMethod::WorkspaceDidChangeWatchedFiles,
            "registerOptions": {"watchers": watchers},
        });
        let method = LspRequestMethod::ClientRegisterCapability.as_str().into();
        let request = Request::new(0.into(), method, json!({"registrations": [registration]}));
        self.watches_files.then_some(request)
    }
}
