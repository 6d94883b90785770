//! Definitions, references and the symbols of a file.

use serde_json::{Value, json};

use crate::common::{Folder, assert_mentions};
use crate::editor::{DEPENDENCY, Editor, MANIFEST, elements, shown_range, text};

fn definition(editor: &mut Editor) -> String {
    let location = editor.ask("definition", json!({}));
    editor.shown_location(&location)
}

fn references(editor: &mut Editor, with_declarations: bool) -> Vec<String> {
    let found = editor.ask(
        "references",
        json!({"context": {"includeDeclaration": with_declarations}}),
    );
    elements(&found)
        .map(|it| editor.shown_location(it))
        .collect()
}

#[test]
fn a_definition_is_the_binding_in_scope() {
    let mut editor = Editor::with(&[
        ("A.curry", "import B\nmodule' = 1"),
        ("B.curry", "\ndata T = C { l :: Int }"),
    ]);
    for (source, expected) in [
        ("f :: Int -> Int\nf 0 = 1\nf n = $0f n", "M.curry 1:0-1"),
        ("f x = (\\x -> x$0) x", "M.curry 0:8-9"),
        ("f x = (\\x -> x) $0x", "M.curry 0:2-3"),
        ("f x = do { x <- $0x; x }", "M.curry 0:2-3"),
        ("f x = $0x where x = 1", "M.curry 0:14-15"),
        ("f x $0x = 1", "M.curry 0:2-3"),
        ("f x y = x+$0y", "M.curry 0:4-5"),
        ("data T a = T $0a", "M.curry 0:7-8"),
        ("data T = T\nf = $0T", "M.curry 0:9-10"),
        ("import B\nf l = C { $0l = l }", "B.curry 1:13-14"),
        ("import B ($0T (C))", "B.curry 1:5-6"),
        ("import $0A", "A.curry 0:0-0"),
        ("g = 1\nf = [$0g,", "M.curry 0:0-1"),
    ] {
        editor.open("M.curry", source);
        assert_eq!(definition(&mut editor), expected, "{source}");
    }
}

#[test]
fn the_library_is_opened_from_the_cache_and_leads_on() {
    let mut editor = Editor::of("import Data.List\nf = $0nub");
    let location = editor.ask("definition", json!({}));
    let uri = text(&location["uri"]);
    let source = std::fs::read_to_string(uri.strip_prefix("file://").unwrap()).unwrap();
    let line = source
        .lines()
        .nth(location["range"]["start"]["line"].as_u64().unwrap() as usize);
    assert!(uri.ends_with("/Data/List.curry") && line.unwrap().starts_with("nub "));
    editor.open(uri, &source.replacen("nub :: Eq", "nub :: $0Eq", 1));
    assert_eq!(editor.published(uri)["diagnostics"], json!([]));
    assert_mentions(&definition(&mut editor), &["/Prelude.curry"]);
}

#[test]
fn a_dependency_is_opened_with_the_imports_of_its_project() {
    let own = [
        ("package.json", MANIFEST),
        ("src/M.curry", "import Dep\nm = $0given"),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    let (path, source) = DEPENDENCY[1];
    assert_eq!(definition(&mut editor), format!("{path} 3:0-5"));
    editor.open(path, &source.replace("given =", "$0given ="));
    assert_eq!(references(&mut editor, false), ["src/M.curry 1:4-9"]);
}

#[test]
fn references_are_found_in_closed_modules_and_through_exports() {
    let own = [
        ("package.json", MANIFEST),
        (
            "src/A.curry",
            "module A (size) where\nsize :: Int\n$0size = 1",
        ),
        ("src/Again.curry", "module Again (module A) where\nimport A"),
        ("src/Own.curry", "size = 2 -- not that of A"),
        (
            "test/T.curry",
            "import qualified Again as G (size)\nt size = size + G.size",
        ),
        ("examples/A.curry", "size = 3"),
        ("examples/E.curry", "import A\ne = size"),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    let uses = [
        "src/A.curry 0:10-14",
        "test/T.curry 0:29-33",
        "test/T.curry 1:18-22",
    ];
    assert_eq!(references(&mut editor, false), uses);
    assert_eq!(
        references(&mut editor, true)[1..3],
        ["src/A.curry 1:0-4", "src/A.curry 2:0-4"]
    );
    let highlights = editor.ask("documentHighlight", json!({}));
    assert_eq!(
        Vec::from_iter(elements(&highlights).map(|it| &it["kind"])),
        [2, 3, 3]
    );
}

#[test]
fn references_to_the_library_are_the_users() {
    let mut editor = Editor::with(&[("A.curry", "a = foldr"), ("M.curry", "m = $0foldr")]);
    assert_eq!(
        references(&mut editor, false),
        ["A.curry 0:4-9", "M.curry 0:4-9"]
    );
}

const DECLARATIONS: &str = "$0data T = A | B { x, y :: Int }\nclass C a where\n  m :: a\ninstance C T where\n  m = A\n\
    f :: Int\n  -> Int\nf 0 = 1\nf _ = 2\nbroken = (\na +++ b = a && b\ntype S = T";

#[test]
fn symbols_are_a_tree() {
    fn shown(symbol: &Value) -> String {
        let members = Vec::from_iter(elements(&symbol["children"]).map(shown));
        let members = if members.is_empty() {
            String::new()
        } else {
            format!(" [{}]", members.join(", "))
        };
        let detail = symbol["detail"]
            .as_str()
            .map_or(String::new(), |it| format!(" :: {it}"));
        format!(
            "{} {}{detail}{members}",
            shown_range(&symbol["range"]),
            text(&symbol["name"])
        )
    }
    let mut editor = Editor::spawn(Folder::new(), |_, _| {});
    editor.initialize(
        json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}),
    );
    editor.open("M.curry", DECLARATIONS);
    let expected = [
        "0:0-30 T [0:9-10 A, 0:13-28 B [0:17-28 x, 0:20-28 y]]",
        "1:0-2:8 C [2:2-8 m :: a]",
        "3:0-4:7 instance C T [4:2-7 m]",
        "5:0-8:7 f :: Int -> Int",
        "10:0-16 +++ :: Bool -> Bool -> Bool",
        "11:0-10 S",
    ];
    assert_eq!(
        Vec::from_iter(elements(&editor.ask("documentSymbol", json!({}))).map(shown)),
        expected
    );
}

#[test]
fn symbols_are_a_list_for_an_older_client() {
    let symbols = Editor::of(DECLARATIONS).ask("documentSymbol", json!({}));
    let shown = |it: &Value| {
        format!(
            "{}.{}",
            it["containerName"].as_str().unwrap_or_default(),
            text(&it["name"])
        )
    };
    assert_eq!(
        Vec::from_iter(elements(&symbols).map(shown))[..5],
        [".T", "T.A", "T.B", "B.x", "B.y"]
    );
}
