//! What is offered at the cursor.

use serde_json::json;

use crate::editor::{DEPENDENCY, Editor, MANIFEST, elements, shown_range, text};

#[test]
fn what_is_offered_fits_the_place() {
    let own = [
        ("package.json", MANIFEST),
        ("src/Deep/Down.curry", "module Deep.Down where\ndown = 1"),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    for (source, offered, withheld) in [
        (
            "own = 1\nf arg = ar$0\ng other = 1",
            "arg own f map Just where",
            "other ++ sort",
        ),
        ("f arg = $0", "arg map", "++"),
        (
            "f xs = map (\\item -> (item, $0\ng other = 1",
            "xs item",
            "other",
        ),
        (
            "f a = (\\inner -> inner) b$0 where local = 1",
            "a local",
            "inner",
        ),
        (
            "f = do\n  one <- getLine\n  putStr o$0\n  two <- getLine\n  return ()",
            "one",
            "two",
        ),
        (
            "f = do\n  one <- getLine\n  putStr one\n  $0\ng = 1",
            "one",
            "",
        ),
        ("f arg = arg\n$0", "f data", "arg"),
        ("loop :: Int\nloop = (lo$0", "loop", ""),
        ("f a = a +$0", "++ +", "map a"),
        (
            "import qualified Data.List as L\nf a = L.$0",
            "sort nub",
            "a where Just",
        ),
        (
            "import qualified Data.List as L\nf = L.so$0",
            "sort",
            "Just",
        ),
        ("import qualified Data.List as L\nf = $0", "L", "sort"),
        ("import qualified Data.List\nf = Data.$0", "List", "sort"),
        ("import Data.List (nub)\nf = $0", "nub", "sort"),
        (
            "data Own = C\nf :: item -> O$0\nf = f",
            "Own Int item",
            "C map",
        ),
        ("f :: Int -> $0\ng = 1", "Maybe", "map"),
        ("data T = T deriving (Eq, $0", "Show", "map"),
        (
            "import $0",
            "Data.List Deep.Down Dep qualified",
            "map M Sprite.Cold",
        ),
        ("import qualified Deep.$0\nf = 1", "Deep.Down", "qualified"),
        ("import Data.List $0", "as hiding", "map"),
        ("import Data.List (nub, $0", "sort (\\\\)", "Just"),
        ("import Deep.Down hiding ($0)", "down", "map"),
        ("{-# LANGUAGE $0 #-}", "CPP", "map"),
        ("f = 1 -- ma$0", "", "map"),
        ("f = \"ma$0\"", "", "map"),
        ("f = \"ma$0", "", "map"),
        ("f = {- no -}$0", "map", ""),
    ] {
        editor.open("src/M.curry", source);
        let items = editor.ask("completion", json!({}));
        let is_offered = |label: &str| elements(&items).any(|it| it["label"] == label);
        assert_eq!(
            offered.split_whitespace().find(|it| !is_offered(it)),
            None,
            "{source}"
        );
        assert_eq!(
            withheld.split_whitespace().find(|it| is_offered(it)),
            None,
            "{source}"
        );
    }
}

#[test]
fn an_item_has_its_type_its_place_and_then_its_comment() {
    let mut editor =
        Editor::of("-- Is mine.\nzown :: Char\nzown = 'a'\nzz :: Bool -> Char\nzz zarg = z$0");
    let items = editor.ask("completion", json!({}));
    let first = elements(&items)
        .take(2)
        .map(|it| format!("{} :: {}", text(&it["label"]), text(&it["detail"])));
    assert_eq!(Vec::from_iter(first), ["zarg :: Bool", "zown :: Char"]);
    assert_eq!(shown_range(&items[1]["textEdit"]["range"]), "4:10-11");
    assert_eq!(
        editor.result("completionItem/resolve", items[1].clone())["documentation"]["value"],
        "Is mine."
    );
    editor.open("M.curry", "import Data.Li$0");
    assert_eq!(
        shown_range(&editor.ask("completion", json!({}))[0]["textEdit"]["range"]),
        "0:7-14"
    );
}
