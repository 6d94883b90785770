//! Diagnostics and their fixes, and what an edit checks again.

use serde_json::json;

use crate::common::assert_mentions;
use crate::editor::{DEPENDENCY, Editor, MANIFEST};

const NONE: [&str; 0] = [];

#[test]
fn errors_come_and_go_with_the_text() {
    let mut editor = Editor::of("a :: Int\na = True\nb = (\nc = unknown1$0\n");
    assert_eq!(editor.diagnostics("M.curry").len(), 3);
    assert_mentions(&editor.messages("M.curry"), &["Bool", "unknown1"]);
    editor.open("M.curry", "a :: Int\na = 1\n");
    assert_eq!(editor.published("M.curry")["diagnostics"], json!([]));
    editor.open("M.curry", "a = b\n");
    assert_eq!(editor.diagnostics("M.curry"), ["error 0:4-5"]);
    editor.close("M.curry");
    assert_eq!(editor.published("M.curry")["diagnostics"], json!([]));
}

#[test]
fn a_mismatch_points_to_both_places() {
    let mut editor = Editor::of("a :: Int\na = True$0");
    let related = &editor.published("M.curry")["diagnostics"][0]["relatedInformation"][0];
    assert_eq!(editor.shown_location(&related["location"]), "M.curry 0:5-8");
}

#[test]
fn only_the_users_open_files_get_the_warnings_that_are_on_by_default() {
    let overlapping = "module Dep where\nfac 0 = 1\nfac n = n * fac (n - 1)\nunused x = 1";
    let mut editor = Editor::with(&[("package.json", MANIFEST), DEPENDENCY[0]]);
    for (name, expected) in [("other/Dep.curry", 1), (DEPENDENCY[1].0, 0)] {
        editor.open(name, overlapping);
        assert_eq!(editor.diagnostics(name).len(), expected);
    }
    assert!(editor.diagnostics("other/Dep.curry")[0].starts_with("warning"));
}

#[test]
fn the_first_fix_at_the_cursor_mends_the_module() {
    let mut editor = Editor::with(&[("Own.curry", "mine :: Int\nmine = 1")]);
    for (name, source, mended) in [
        (
            "M.curry",
            "module M where\r\n\r\nf = $0sort (sort \"😀\")\r\n",
            "import Data.List (sort)\r\n",
        ),
        ("M.curry", "$0f = mine\n", "import Own (mine)\n"),
        ("M.curry", "data T = T\nf = $0show T\n", "deriving"),
        (
            "Bird.lcurry",
            "Prose.\n\n> f = $0sort \"a\"\n",
            "> import Data.List",
        ),
        (
            "Mixed.lcurry",
            "> f = $0sort \"a\"\n\\begin{code}\n g = 1\n\\end{code}\n",
            "> import Data.List",
        ),
        (
            "Mixed.lcurry",
            "> f = $0lenght \"a\"\n\\begin{code}\n g = 1\n\\end{code}\n",
            "f = length \"",
        ),
    ] {
        editor.open(name, source);
        let cursor = &editor.cursor["position"];
        let params =
            json!({"range": {"start": cursor, "end": cursor}, "context": {"diagnostics": []}});
        let action = &editor.ask("codeAction", params)[0];
        assert_eq!(action["kind"], "quickfix", "{source}");
        let text = &editor.edited(&action["edit"])[name];
        assert_mentions(text, &[mended]);
        editor.open(name, text);
        assert_eq!(editor.diagnostics(name), NONE, "{text}");
    }
}

#[test]
fn importers_see_the_text_that_is_not_saved() {
    let mut editor = Editor::with(&[
        ("A.curry", "a :: Int\na = 1"),
        ("M.curry", "import A\nm :: Int\nm = a$0"),
    ]);
    assert_eq!(editor.diagnostics("M.curry"), NONE);
    editor.open("A.curry", "import New\na :: Bool\na = new");
    editor.open("New.curry", "new :: Bool\nnew = True");
    assert_eq!(editor.diagnostics("A.curry"), NONE);
    assert_eq!(editor.diagnostics("M.curry"), ["error 2:4-5"]);
    editor.close("A.curry");
    assert_eq!(editor.diagnostics("M.curry"), NONE);
}

#[test]
fn a_faulty_import_has_its_own_errors_and_still_serves() {
    let files = [
        ("A.curry", "a :: Int\na = oops\nb = ("),
        ("M.curry", "import A\nm :: Bool\nm = b && a$0"),
    ];
    let mut editor = Editor::with(&files);
    assert_eq!(editor.diagnostics("M.curry"), ["error 2:9-10"]);
    assert_eq!(editor.diagnostics("A.curry").len(), 2);
    editor.close("M.curry");
    assert_eq!(editor.diagnostics("A.curry"), NONE);
}

#[test]
fn an_import_that_cannot_be_had_is_an_error_at_its_name() {
    let mut editor = Editor::with(&[
        ("Misnamed.curry", "module Other where"),
        ("Back.curry", "import M"),
        ("M.curry", "import Absent\nimport Misnamed\nimport Back$0"),
    ]);
    assert_eq!(
        editor.diagnostics("M.curry"),
        ["error 0:7-13", "error 1:7-15", "error 2:7-11"]
    );
    assert_mentions(&editor.messages("M.curry"), &["M imports Back imports M"]);
    let related = &editor.published("M.curry")["diagnostics"][1]["relatedInformation"][0];
    assert_eq!(
        editor.shown_location(&related["location"]),
        "Misnamed.curry 0:7-12"
    );
}

#[test]
fn a_change_on_disk_shows_even_if_the_client_does_not_tell() {
    let mut editor = Editor::of("import A\nm :: Int\nm = a$0");
    assert_eq!(editor.diagnostics("M.curry"), ["error 0:7-8"]);
    editor.folder.write("A.curry", "a = 'a'");
    editor.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert_eq!(editor.diagnostics("M.curry"), ["error 2:4-5"]);
    editor.folder.write("A.curry", "a = 100");
    while editor.receive()["params"]["diagnostics"] != json!([]) {}
}

#[test]
fn a_project_needs_no_set_up() {
    let own = [
        ("package.json", MANIFEST),
        (
            "src/App/Core.curry",
            "module App.Core where\nimport Dep\ncore :: Int\ncore = given",
        ),
        ("test/Helper.curry", "helper :: Int\nhelper = 1"),
        (
            "test/Test.curry",
            "import App.Core\nimport Helper\nt :: Int\nt = core + helper$0",
        ),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    assert_eq!(editor.diagnostics("test/Test.curry"), NONE);
    editor.folder.write("package.json", "{\n\"name\": 1}");
    editor.save("test/Test.curry");
    assert_mentions(
        &editor.published("test/Test.curry").to_string(),
        &["package's description", "package.json"],
    );
}

#[test]
fn a_buffer_with_no_file_imports_from_the_folder_of_the_client() {
    let mut editor = Editor::with(&[("A.curry", "a = 'a'")]);
    editor.open("untitled:Untitled-1", "import A\nm :: Int\nm = a");
    editor.open("untitled:Untitled-2", "import A\nm :: Char\nm = a");
    assert_eq!(editor.diagnostics("untitled:Untitled-1"), ["error 2:4-5"]);
    assert_eq!(editor.diagnostics("untitled:Untitled-2"), NONE);
}

#[test]
fn literate_and_conditional_text_keeps_its_places() {
    let mut editor = Editor::with(&[]);
    for (name, source, expected) in [
        ("Bird.lcurry", "Prosé oops\n\n> a = oops\n", "error 2:6-10"),
        (
            "Mixed.lcurry",
            "> a = oops\n\\begin{code}\n b = 1\n\\end{code}\n",
            "error 0:6-10",
        ),
        ("Prose.lcurry", "No code yet.", "error 0:0-0"),
        (
            "Cpp.curry",
            "{-# LANGUAGE CPP #-}\n#ifdef NO\na = off\n#else\na = on\n#endif\n",
            "error 4:4-6",
        ),
    ] {
        editor.open(name, source);
        assert_eq!(editor.diagnostics(name), [expected]);
    }
    editor.open("Cpp.curry", "{-# LANGUAGE CPP #-}\n#ifdef NO\n");
    assert_mentions(&editor.messages("Cpp.curry"), &["#endif"]);
}

#[test]
fn an_edit_checks_importers_only_if_they_can_tell() {
    let a = |body: &str| format!("module A (a, T(..)) where\ndata T = T deriving Eq\n{body}");
    let mut editor = Editor::with(&[
        ("A.curry", &a("a = 'a'\nhidden = 1")),
        ("B.curry", "import A\nb = a"),
        ("Other.curry", "o = 1"),
        ("M.curry", "import B\nimport Other\nm = b$0"),
    ]);
    assert_eq!(editor.checked(), ["A", "B", "M", "Other"]);
    for (body, expected) in [
        ("a = 'a'\nhidden = 1", &[][..]),
        ("\n-- Moved.\na = hidden\nhidden = 'b'", &["A"]),
        ("a = hidden\nhidden = True", &["A", "B", "M"]),
        ("a = True", &["A"]),
        ("a = True\ninfix 1 `a`", &["A", "B", "M"]),
        ("a = True\ninfix 1 `a`\ninstance Show T", &["A", "B", "M"]),
    ] {
        editor.open("A.curry", &a(body));
        assert_eq!(editor.checked(), expected, "{body}");
    }
}

#[test]
fn a_message_about_an_import_follows_what_that_keeps_to_itself() {
    let mut editor = Editor::with(&[
        ("A.curry", "module A () where"),
        ("M.curry", "import A (hidden)$0"),
    ]);
    let before = editor.messages("M.curry");
    editor.open("A.curry", "module A () where\nhidden = 1");
    let after = editor.messages("M.curry");
    assert_ne!(before, after);
}
