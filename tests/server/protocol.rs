//! The life of a server, faulty messages, and how the client names files and counts columns.

use serde_json::{Value, json};

use crate::common::{COMPILER, Folder, assert_mentions, run_with_input};
use crate::editor::{Editor, shown_range};

fn error_code(response: Value) -> Value {
    response["error"]["code"].clone()
}

#[test]
fn requests_are_served_between_initialize_and_shutdown() {
    let mut editor = Editor::spawn(Folder::new(), |_, _| {});
    editor.open("M.curry", "main = $01");
    assert_eq!(error_code(editor.request("shutdown", Value::Null)), -32002);
    assert_eq!(
        editor.initialize(json!("no capabilities"))["hoverProvider"],
        true
    );
    assert_eq!(error_code(editor.request("initialize", json!({}))), -32600);
    assert_eq!(editor.result("shutdown", Value::Null), Value::Null);
    assert_eq!(
        error_code(editor.request("textDocument/hover", editor.cursor.clone())),
        -32600
    );
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}

#[test]
fn without_shutdown_the_status_is_1_under_either_option() {
    let exit = r#"{"method": "exit"}"#;
    let folder = Folder::new();
    for (option, input) in [
        ("--lsp", String::new()),
        (
            "--stdio",
            format!("Content-Length: {}\r\n\r\n{exit}", exit.len()),
        ),
    ] {
        let outcome = run_with_input(folder.command(COMPILER).arg(option), &input);
        assert_eq!(
            (outcome.status, outcome.stdout + &outcome.stderr),
            (Some(1), String::new())
        );
    }
    assert_mentions(&folder.sprite("--lsp M.curry").error(), &["takes no input"]);
}

#[test]
fn faulty_messages_get_errors_and_the_next_is_served() {
    let mut editor = Editor::of("size :: Int\nsi$0ze = 1");
    let deep = "[".repeat(100_000);
    for (body, id, code) in [
        ("{", Value::Null, -32700),
        ("", Value::Null, -32700),
        (&deep, Value::Null, -32700),
        ("[1]", Value::Null, -32600),
        (r#"{"id": 7}"#, json!(7), -32600),
        (r#"{"id": 1.5, "method": "shutdown"}"#, json!(1.5), -32600),
        (r#"{"id": "a", "method": "no/method"}"#, json!("a"), -32601),
        (
            r#"{"id": 8, "method": "textDocument/hover", "params": [1]}"#,
            json!(8),
            -32602,
        ),
        (
            r#"{"id": 9, "method": "textDocument/rename"}"#,
            json!(9),
            -32602,
        ),
    ] {
        editor.send_text(body);
        let response = editor.next_response();
        assert_eq!(
            (&response["id"], &response["error"]["code"]),
            (&id, &json!(code))
        );
    }
    editor.send_bytes(b"\xFF\xFE no header\r\n\r\nContent-Length: many\r\n\r\n{}");
    editor.send_bytes(b"Content-Length: 99999999999999\r\n\r\n{}Content-Length: -1\n\n");
    editor.send_text(r#"{"id": 5, "result": 1}"#);
    for method in [
        "textDocument/didOpen",
        "textDocument/didChange",
        "$/cancelRequest",
        "no/method",
    ] {
        editor.notify(method, json!(3));
    }
    editor.change("Closed.curry", json!([{"text": ""}]));
    editor.close("Closed.curry");
    assert_mentions(&editor.hover(), &["size :: Int"]);
    // The rest of a message whose length is too small is skipped.
    editor.send_bytes(b"content-length:2\nContent-Type: text\n\n{\"method\": \"exit\"}");
    assert_eq!(error_code(editor.next_response()), -32700);
    assert_mentions(&editor.hover(), &["size :: Int"]);
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_served() {
    let mut editor = Editor::of("$0");
    // The server is busy with this one while the others come.
    editor.open(
        "M.curry",
        &String::from_iter((0..3000).map(|it| format!("f{it} x = [x, x + {it}]\n"))),
    );
    let request = |id| json!({"id": id, "method": "textDocument/hover", "params": editor.cursor});
    let messages = [
        request(100),
        request(101),
        json!({"method": "$/cancelRequest", "params": {"id": 101}}),
    ];
    let framed = messages.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len()));
    editor.send_bytes(framed.concat().as_bytes());
    assert!(editor.next_response().get("result").is_some());
    assert_eq!(error_code(editor.next_response()), -32800);
}

const AT_CURSOR: [&str; 7] = [
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "completion",
    "prepareRename",
    "rename",
];

/// No request may meet a panic, which would be an internal error.
fn ask_everything(editor: &mut Editor) {
    let params = editor.at_cursor(
        json!({"newName": "other", "context": {"includeDeclaration": true, "triggerKind": 1}}),
    );
    for method in AT_CURSOR {
        let response = editor.request(&format!("textDocument/{method}"), params.clone());
        assert!(
            response.get("result").is_some() || response["error"]["code"] == -32803,
            "{params} {response}"
        );
    }
}

#[test]
fn any_position_of_any_file_has_an_answer() {
    let mut editor = Editor::of("f = 'é'$0");
    for (line, character) in [(0, 6), (0, 999), (7, 0), (u32::MAX, u32::MAX)] {
        editor.cursor["position"] = json!({"line": line, "character": character});
        ask_everything(&mut editor);
    }
    for uri in [
        "",
        "file:",
        "file:///",
        "file:///no/such.curry",
        "file:///dev/stdin",
        "file:///%00.curry",
        "untitled:1",
        &editor.uri(""),
    ] {
        editor.cursor["textDocument"]["uri"] = uri.into();
        ask_everything(&mut editor);
    }
}

#[test]
fn every_start_of_a_module_can_be_asked_about() {
    let module = "{-# LANGUAGE CPP #-}\nmodule M (f, T(..)) where\nimport qualified Data.List as L (sort)\n\
        data T a = T { é :: a } deriving Eq\nclass C a where\n  m :: a\n\
        f :: T a -> String -- 😀\nf t@(T _) = do { x <- \"ä\"; let { y = x }; L.sort [y | True] }\n  where z free\n";
    let mut editor = Editor::of("$0");
    for (end, _) in module.char_indices() {
        editor.open("M.curry", &format!("{}$0", &module[..end]));
        ask_everything(&mut editor);
        assert!(!editor.messages("M.curry").contains("a fault in sprite-cc"));
    }
}

#[test]
fn columns_are_counted_as_the_client_asks() {
    for (offered, chosen, column) in [
        (json!(null), "utf-16", 12),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 15),
        (json!(["utf-32"]), "utf-32", 11),
    ] {
        let mut editor = Editor::spawn(Folder::new(), |_, _| {});
        let offer = editor.initialize(json!({"general": {"positionEncodings": offered}}));
        assert_eq!(offer["positionEncoding"], chosen);
        editor.open("M.curry", "f :: (String, Bool)\r\nf = (\"é😀\",\toops)\r\n");
        assert_eq!(
            editor.diagnostics("M.curry"),
            [format!("error 1:{column}-{}", column + 4)]
        );
        let [start, end] = [column, column + 4].map(|it| json!({"line": 1, "character": it}));
        editor.change(
            "M.curry",
            json!([{"range": {"start": start, "end": end}, "text": "True"}]),
        );
        editor.cursor["position"] = start;
        let hover = editor.ask("hover", json!({}));
        assert_eq!(
            shown_range(&hover["range"]),
            format!("1:{column}-{}", column + 4)
        );
        assert_mentions(&hover.to_string(), &["True :: Bool"]);
    }
}

#[test]
fn changes_apply_in_order_whatever_the_line_ends() {
    let mut editor = Editor::of("\u{FEFF}a = x\r\nb = 2\rc = 3\n$0");
    assert_eq!(editor.diagnostics("M.curry"), ["error 0:5-6"]);
    let change = |from: (u32, u32), to: (u32, u32), text| {
        let [start, end] = [from, to].map(|it| json!({"line": it.0, "character": it.1}));
        json!({"range": {"start": start, "end": end}, "text": text})
    };
    let changes = [
        change((0, 5), (1, 4), ""),
        change((1, 4), (1, 99), "a\r\n"),
        change((9, 0), (9, 0), "d = y"),
    ];
    editor.change("M.curry", json!(changes));
    assert_eq!(editor.diagnostics("M.curry"), ["error 3:4-5"]);
    assert_eq!(editor.published("M.curry")["version"], 2);
    // Half a character takes one column.
    let half = json!({"method": "textDocument/didChange", "params": {
        "textDocument": {"uri": editor.uri("M.curry"), "version": 3}, "contentChanges": [{"text": "a = (\"HALF\", z)"}]}});
    editor.send_text(&half.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(editor.diagnostics("M.curry"), ["error 0:10-11"]);
}

#[test]
fn files_keep_the_names_that_the_client_reaches_them_by() {
    let mut editor = Editor::with(&[("real/é b/A.curry", "a = 1")]);
    std::os::unix::fs::symlink("real", editor.folder.path("link")).unwrap();
    editor.open("link/%c3%a9%20b/M.curry", "import A\nm = $0a");
    let location = editor.ask("definition", json!({}));
    assert_eq!(
        editor.shown_location(&location),
        "link/%C3%A9%20b/A.curry 0:0-1"
    );
}

#[test]
fn a_client_that_watches_files_is_asked_to() {
    let mut editor = Editor::spawn(Folder::new(), |_, _| {});
    editor
        .initialize(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    assert_mentions(
        &editor.receive().to_string(),
        &[
            "client/registerCapability",
            "workspace/didChangeWatchedFiles",
            "lcurry",
        ],
    );
}
