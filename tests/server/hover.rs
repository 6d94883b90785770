//! Types and comments.

use serde_json::json;

use crate::common::{Folder, assert_mentions};
use crate::editor::{DEPENDENCY, Editor, MANIFEST};

#[test]
fn each_kind_of_name_shows_its_type_or_its_declaration() {
    let mut editor = Editor::of("$0");
    for (source, expected) in [
        (
            "type N = Int\nf :: N -- in\n  -> N\nf x = $0f x",
            "f :: N -> N",
        ),
        ("t$0wice f = f . f", "twice :: (a -> a) -> a -> a"),
        ("a <$0+> b = a ++ b", "(<+>) :: [a] -> [a] -> [a]"),
        ("f :: key -> value -> value\nf _ y = y$0", "y :: value"),
        ("f x $0y = (x, y)", "y :: b"),
        ("f = g 1 where $0g n = n + n", "g :: Num a => a -> a"),
        ("f = g where\n  $0g :: Int\n  g = 1", "g :: Int"),
        ("f = $0x =:= 'a' where x free", "x :: Char"),
        (
            "f = do { line <- getLine; putStr $0line }",
            "line :: String",
        ),
        ("f = [$0c | (c, True) <- [('a', False)]]", "c :: Char"),
        ("f x = \\x -> not $0x", "x :: Bool"),
        ("last' (_ ++ [$0x]) = ord x", "x :: Char"),
        (
            "data P = P { age :: Int }\nf p = p { $0age = 1 }",
            "age :: P -> Int",
        ),
        ("data T a = L | N a\nf ($0N _) = 1", "N :: a -> T a"),
        (
            "data T = A\n       | B\nf :: $0T\nf = A",
            "data T = A\n       | B",
        ),
        (
            "class Eq a => C a where\n  m :: a\ninstance $0C Int",
            "class Eq a => C a",
        ),
        (
            "class C a where\n  m :: a\ninstance C Int where\n  $0m = 1",
            "m :: C a => a",
        ),
        (
            "import qualified Data.Char as C\nf = $0C.toUpper",
            "toUpper :: Char -> Char",
        ),
        ("import Data.$0List", "module Data.List"),
        ("f :: Int -> Int\nf x = (not $0x", "nothing"),
        ("f :: Int -> Int\nf x = ($0not x", "not :: Bool -> Bool"),
        ("f :: Int -> Int\nf x = (\ng = $0f", "f :: Int -> Int"),
        ("f x = oops (not $0x)", "x :: Bool"),
        ("f = 1 -- $0not", "nothing"),
    ] {
        editor.open("M.curry", source);
        let hover = editor.hover();
        assert_eq!(
            hover.trim_start_matches("```curry\n").split("\n```").next(),
            Some(expected),
            "{source}"
        );
    }
}

#[test]
fn a_comment_comes_from_the_module_that_defines_the_name() {
    let own = [
        ("package.json", MANIFEST),
        ("src/M.curry", "import Dep\nm = $0given"),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    let expected =
        "```curry\ngiven :: Int\n```\n\nIs given.\n\nMakes no choice of its own.\n\nFrom `Dep`.";
    assert_eq!(editor.hover(), expected);
    editor.open("src/M.curry", "m = [1] $0=:= [2]");
    assert_mentions(
        &editor.hover(),
        &[
            "(=:=) :: Data a => a -> a -> Bool",
            "nification",
            "From `Prelude`",
        ],
    );
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    let mut editor = Editor::spawn(Folder::new(), |_, _| {});
    editor.initialize(json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}));
    editor.open("M.curry", "f $0x = not x");
    assert_eq!(
        editor.ask("hover", json!({}))["contents"],
        json!({"kind": "plaintext", "value": "x :: Bool"})
    );
}
