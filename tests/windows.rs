//! The compiler for Windows, under Wine. `make test-windows` builds it, and runs these.

mod common;

use std::io::BufReader;
use std::process::{Command, Stdio};

use common::{Folder, assert_mentions, checkout, distributed, run, words};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const MAIN: &str = "import Sub.Part\r\n\r\nmain :: Int\r\nmain = part ? 2\r\n";
const PART: &str = "module Sub.Part where\r\n\r\npart :: Int\r\npart = 1\r\n";

/// A folder with the unpacked archive, and a program in `é x`.
fn unpacked() -> Folder {
    let folder = Folder::with(&[("é x/Main.curry", MAIN), ("é x/Sub/Part.curry", PART)]);
    let unpack = "python3 -m zipfile -e \"$0\" . && mv sprite-cc-*/sprite-cc.exe .";
    let archive = distributed("x86_64-pc-windows-gnullvm.zip");
    run(folder.command("sh").args(["-c", unpack]).arg(archive)).output();
    let flags = "--target=x86_64-w64-mingw32 -fuse-ld=lld -shared -nostdlib -ladvapi32";
    let mut clang = folder.command("clang");
    clang
        .arg(checkout("tests/common/bcryptprimitives.c"))
        .args(words(flags));
    run(clang.args(["-o", "bcryptprimitives.dll"])).output();
    folder
}

fn under_wine(folder: &Folder, arguments: &str) -> Command {
    let mut command = folder.command(checkout("scripts/run-on"));
    command.env("SPRITE_CACHE", "cache");
    command.arg("x86_64-w64-mingw32").args(words(arguments));
    command
}

fn compiler(folder: &Folder, arguments: &str) -> Command {
    under_wine(folder, &format!("./sprite-cc.exe {arguments}"))
}

#[test]
#[ignore = "needs the compiler for Windows"]
fn it_starts_a_project_and_adds_a_package() {
    let folder = unpacked();
    let manifest = r#"{"name": "dep", "version": "1.0.0", "synopsis": "s", "dependencies": {}}"#;
    folder.write("index/dep/1.0.0/package.json", manifest);
    folder.write("dep/package.json", manifest);
    folder.write("dep/src/Sub/Part.curry", PART);
    let pack = "tar -czf INDEX.tar.gz -C index dep && tar -czf dep-1.0.0.tar.gz -C dep .";
    run(folder.command("sh").args(["-c", pack])).output();
    let url = format!("file:///Z:{}", folder.path("").display());
    let settings = format!("PACKAGE_INDEX_URL={url}INDEX.tar.gz\r\nPACKAGE_TARFILES_URL={url}\r\n");
    folder.write("home/.cpmrc", settings);
    // Wine does not pass USERPROFILE on, so a script sets it.
    let step = |line: &str| {
        folder.write(
            "step.bat",
            format!("set USERPROFILE=%CD%\\home\r\n{line}\r\n"),
        );
        let outcome = run(&mut under_wine(&folder, "cmd /c step.bat"));
        assert_eq!(outcome.status, Some(0), "{outcome}");
    };
    let in_project = |arguments| step(&format!("cd app\r\n..\\sprite-cc {arguments}"));
    step("sprite-cc --new app");
    folder.write("app/src/Uses.curry", MAIN);
    in_project("--add dep --offline");
    std::fs::remove_dir_all(folder.path("app/.cpm")).unwrap();
    in_project("--install --offline");
    in_project("--check");
    assert_eq!(
        folder.read("app/.cpm/packages/dep-1.0.0/src/Sub/Part.curry"),
        PART
    );
}

#[test]
#[ignore = "needs the compiler for Windows"]
fn it_writes_the_same_c() {
    let folder = unpacked();
    run(&mut compiler(&folder, r"'é x\Main.curry' -o windows.c")).output();
    folder.sprite("'é x/Main.curry' -o here.c").output();
    assert!(folder.read("windows.c") == folder.read("here.c"));
}

#[test]
#[ignore = "needs the compiler for Windows"]
fn it_checks_a_folder() {
    let folder = unpacked();
    let check = || run(&mut compiler(&folder, "--check 'é x'"));
    assert_eq!(check().output(), "");
    folder.write("é x/Sub/Part.curry", PART.replace('1', "True"));
    assert_mentions(&check().error(), &["Part.curry:4:8"]);
}

#[test]
#[ignore = "needs the compiler for Windows"]
fn its_server_knows_drive_letters() {
    let folder = unpacked();
    let mut command = compiler(&folder, "--lsp");
    let mut server = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = server.stdin.take().unwrap();
    let mut output = BufReader::new(server.stdout.take().unwrap());
    let mut send = |message: Message| message.write(&mut input).unwrap();
    let request =
        |method: &str, params: Value| Request::new(1.into(), method.into(), params).into();
    let notice = |method: &str, params: Value| Notification::new(method.into(), params).into();
    let mut next_with = |pointer: &str| loop {
        let message = serde_json::to_value(Message::read(&mut output).unwrap().unwrap()).unwrap();
        if message.pointer(pointer).is_some() {
            break message;
        }
    };

    // As VS Code spells it. Wine's drive Z has the whole machine.
    let path = format!("{}%C3%A9%20x", folder.path("").display());
    let (root, main) = (
        format!("file:///z%3A{path}"),
        format!("file:///z%3A{path}/Main.curry"),
    );
    send(request(
        "initialize",
        json!({"rootUri": root, "capabilities": {}}),
    ));
    next_with("/result");
    send(notice("initialized", json!({})));
    let text = format!("{MAIN}\r\nwrong :: Int\r\nwrong = absent\r\n");
    let document = json!({"uri": main, "languageId": "curry", "version": 1, "text": text});
    send(notice(
        "textDocument/didOpen",
        json!({"textDocument": document}),
    ));
    let published = &next_with("/params/diagnostics/0")["params"];
    assert_eq!(published["uri"], main);
    assert_eq!(
        published["diagnostics"][0]["range"]["start"],
        json!({"line": 6, "character": 8})
    );

    let at_part = json!({"textDocument": {"uri": main}, "position": {"line": 3, "character": 8}});
    send(request("textDocument/definition", at_part.clone()));
    let part = format!("file:///z:{path}/Sub/Part.curry");
    assert_mentions(&next_with("/result").to_string(), &[&part]);
    let mut renaming = at_part;
    renaming["newName"] = "piece".into();
    send(request("textDocument/rename", renaming));
    assert_mentions(&next_with("/result").to_string(), &[&main, &part, "piece"]);

    send(request("shutdown", Value::Null));
    next_with("/id");
    send(notice("exit", Value::Null));
    assert!(server.wait().unwrap().success());
}
