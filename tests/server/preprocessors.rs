//! Which programs opening a file may run.

use serde_json::json;

use crate::common::{Folder, assert_mentions};
use crate::editor::Editor;

/// Each program leaves the file `ran-NAME`. `currypp` puts a number for `FOREIGN` code.
fn editor() -> Editor {
    let folder = Folder::new();
    let translate = r#"sed "s/\`\`FOREIGN''/1/" "$2" > "$3""#;
    for (path, name, rest) in [
        ("bin/currypp", "currypp", translate),
        ("bin/other", "other", ""),
        ("currypp", "other", ""),
    ] {
        folder.write_script(
            path,
            &format!(
                "touch '{}'\n{rest}",
                folder.path(format!("ran-{name}")).display()
            ),
        );
    }
    let mut editor = Editor::spawn(folder, |folder, command| {
        let path = format!(
            "{}:{}",
            folder.path("bin").display(),
            std::env::var("PATH").unwrap()
        );
        command
            .env("PATH", path)
            .env("CURRY_FRONTEND", folder.path("bin/other"));
    });
    editor.initialize(json!({}));
    editor
}

fn ran(editor: &Editor) -> Vec<String> {
    let mut names = editor.folder.listing();
    names.retain(|it| it.starts_with("ran-"));
    names
}

fn asking(options: &str) -> String {
    format!("{{-# OPTIONS_FRONTEND -F {options} #-}}\n")
}

#[test]
fn no_other_program_is_run_nor_currypp_where_it_could_run_one() {
    let mut editor = editor();
    editor
        .folder
        .write("Far.curry", asking("--pgmF=other") + "far = 1");
    editor.folder.write("Near.curry", "import Far");
    let absolute = format!("--pgmF={}", editor.folder.path("currypp").display());
    for (options, imports) in [
        ("--pgmF=other", ""),
        ("--pgmF=./currypp", ""),
        (&absolute, ""),
        ("'--pgmF=currypp other'", ""),
        ("--pgmF=other --pgmF=currypp", ""),
        ("--pgm=other --pgmF=currypp", ""),
        ("--pgmF=currypp --optF=;other", ""),
        ("--pgmF=currypp", "import Near\n"),
    ] {
        editor.open(
            "M.curry",
            &format!("{}{imports}m :: Int\n$0m = 1", asking(options)),
        );
        editor.save("M.curry");
        assert_mentions(&editor.messages("M.curry"), &["checked as it is written"]);
        assert_mentions(&editor.hover(), &["m :: Int"]);
        assert_eq!(ran(&editor), [""; 0], "{options}");
    }
}

#[test]
fn currypp_runs_on_the_saved_text_and_places_stay_the_users() {
    let mut editor = editor();
    let module = asking("--pgmF=currypp --optF=foreigncode")
        + "a :: Int\na = ``FOREIGN''\nb :: Int\nb = $0a\n";
    editor.open("M.curry", &module);
    assert_eq!(
        (editor.diagnostics("M.curry"), ran(&editor)),
        (vec![], vec![])
    );
    editor.save("M.curry");
    assert_eq!(
        (editor.diagnostics("M.curry"), ran(&editor)),
        (vec![], vec!["ran-currypp".into()])
    );
    assert_mentions(&editor.hover(), &["a :: Int", "no choice"]);
    for (old, new, expected) in [
        ("$0a", "oops", "error 4:4-8"),
        ("a :: Int", "a :: Int\nc = not ``FOREIGN''", "error 0:24-38"),
    ] {
        editor.open("M.curry", &module.replace(old, new));
        editor.save("M.curry");
        assert_eq!(editor.diagnostics("M.curry"), [expected]);
    }
}
