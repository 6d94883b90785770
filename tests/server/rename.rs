//! Renaming, and what is refused.

use serde_json::json;

use crate::common::{Folder, assert_mentions};
use crate::editor::{DEPENDENCY, Editor, MANIFEST, shown_range, text};

/// In each file, `OLD` stands for the name that must change. The cursor is in the first.
#[track_caller]
fn assert_renames(files: &[(&str, &str)], old: &str, new: &str) {
    let with = |name| Vec::from_iter(files.iter().map(|it| (it.0, it.1.replace("OLD", name))));
    let before = with(old);
    let mut editor = Editor::with(&Vec::from_iter(before.iter().map(|it| (it.0, &*it.1))));
    assert!(
        !editor.diagnostics(files[0].0).concat().contains("error"),
        "{}",
        editor.messages(files[0].0)
    );
    let edit = editor.ask("rename", json!({"newName": new}));
    let changed = with(new)
        .into_iter()
        .zip(files)
        .filter(|it| it.1.1.contains("OLD"));
    let expected = changed.map(|((name, text), _)| (name.into(), text.replace("$0", "")));
    assert_eq!(editor.edited(&edit), expected.collect());
}

fn refusal(editor: &mut Editor, new: &str) -> String {
    let response = editor.request(
        "textDocument/rename",
        editor.at_cursor(json!({"newName": new})),
    );
    response["error"]["message"]
        .as_str()
        .map_or_else(|| response.to_string(), String::from)
}

#[test]
fn a_function_is_renamed_in_every_module_and_every_form() {
    let files = [
        (
            "A.curry",
            "module A (OLD, other) where\ninfixl 5 `OLD`\nOLD, other :: Int -> Int -> Int\n$0OLD 0 y = y\n1 `OLD` y = A.OLD 0 y\nother = OLD -- plus\n",
        ),
        (
            "B.curry",
            "import qualified A as Q (OLD)\r\nb plus = (`Q.OLD` plus) (length \"😀\" `Q.OLD` 1)\r\n",
        ),
        (
            "C.lcurry",
            "About plus.\n\n> import A hiding (OLD)\n> plus = 1\n",
        ),
        (
            "D.lcurry",
            "> import A\n> d = OLD\n\\begin{code}\n e (OLD 0 x) = x\n\\end{code}\n",
        ),
        ("E.curry", "plus = 1"),
    ];
    assert_renames(&files, "plus", "combine");
}

#[test]
fn each_kind_of_name_is_renamed() {
    for (source, old, new) in [
        (
            "infixr 5 OLD\n(OLD) :: a -> a -> a\nx $0OLD _ = x\nf = (OLD 'a') ((M.OLD) 'b' 'c')",
            "<+>",
            "|>",
        ),
        (
            "module M (T (A, OLD)) where\ndata T = A { OLD :: Int } | B { OLD :: Int }\nf A { OLD = age } r = r { $0OLD = age + M.OLD r }",
            "age",
            "years",
        ),
        (
            "module M (C (OLD)) where\nclass C a where\n  OLD :: a -> a\n  OLD x = x\ninstance C Int where\n  $0OLD = id\nf = OLD (1 :: Int)",
            "m",
            "method",
        ),
        (
            "module M (OLD (..)) where\ndata $0OLD = T | N OLD\ntype S = [OLD]\ninstance Eq OLD\nf T = T :: OLD",
            "T",
            "Tree",
        ),
        (
            "module M (T (OLD)) where\ndata T = OLD\nf $0OLD = OLD",
            "T",
            "Tip",
        ),
        (
            "class $0OLD a\nclass OLD a => D a\ninstance OLD Int\nf :: OLD a => a -> a\nf = id",
            "C",
            "Sized",
        ),
        (
            "f :: Eq OLD => $0OLD -> OLD\nf a = a\ng :: a\ng = failed",
            "a",
            "item",
        ),
        (
            "f OLD (Just OLD) = ($0OLD, \\x -> x, [OLD | _ <- [OLD]])\ng x = x",
            "x",
            "value",
        ),
        (
            "f = $0OLD 1\n where\n  OLD :: Int -> Int\n  OLD 0 = 1\n  OLD n = OLD n",
            "go",
            "loop",
        ),
        ("f = OLD =:= True where $0OLD free", "x", "y"),
        (
            "$0OLD 0 = 'a'\nOLD'default _ = 'b'\nOLD'pre _ = True",
            "f",
            "g",
        ),
        ("$0OLD = 'a'", "f", "map"),
    ] {
        assert_renames(&[("M.curry", source)], old, new);
    }
}

#[test]
fn a_block_moves_with_its_first_item() {
    let short = "$0go x = do print x\n          let a = 1\n              b = let c = go a\n                      d = 2\n                  in d\n          print b\n  where y = 1\n";
    let long = "$0report x = do print x\n              let a = 1\n                  b = let c = report a\n                          d = 2\n                      in d\n              print b\n  where y = 1\n";
    let (tabbed, spaced) = (
        "$0abcd=do print 1\n\tprint 2",
        "$0ab=do print 1\n      print 2",
    );
    for (before, new, after) in [
        (short, "report", long),
        (long, "go", short),
        (tabbed, "ab", spaced),
    ] {
        let mut editor = Editor::of(before);
        let edit = editor.ask("rename", json!({"newName": new}));
        assert_eq!(editor.edited(&edit)["M.curry"], after.replace("$0", ""));
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let mut editor = Editor::with(&[
        ("A.curry", "a = 1"),
        ("User.curry", "import A\nimport M\nu = a"),
    ]);
    for (source, new, expected) in [
        ("$0f = 1\ng = 2", "g", "clash with another `g` (M.curry:2)"),
        (
            "$0f = 1\ng x = f + x",
            "x",
            "clash with another `x` (M.curry:2)",
        ),
        ("$0f = 1\ng = map", "map", "clash"),
        ("f $0x y = x", "y", "clash"),
        ("f $0x = \\y -> x", "y", "clash"),
        ("f $0x = 1", "Nothing", "clash"),
        ("f :: $0a -> b\nf _ = failed", "b", "clash"),
        ("f :: $0a -> a\nf = id", "Int", "clash"),
        ("$0f = 1", "a", "clash with another `a` (User.curry:3)"),
        (
            "{-# OPTIONS_FRONTEND --case-mode=haskell #-}\n$0f = 1",
            "F",
            "would make an error",
        ),
        ("$0f = 1", "where", "not an identifier"),
        ("$0f = 1", "a b", "not an identifier"),
        ("$0f = 1", "", "not an identifier"),
        ("a $0+++ b = a", "--", "not an operator"),
        ("$0f = 1\ng = (f", "h", "syntax error (M.curry:2)"),
        (
            "{-# LANGUAGE CPP #-}\n$0f = 1\n#ifdef OTHER\ng = f\n#endif",
            "h",
            "that is off (M.curry:4)",
        ),
        ("f = $0map", "m", "standard library"),
        ("import $0A", "B", "named after its file"),
    ] {
        editor.open("M.curry", source);
        assert_mentions(&refusal(&mut editor, new), &[expected]);
    }
}

#[test]
fn a_module_that_would_export_two_things_by_one_name_refuses_it() {
    let both = "module Both (module A, module B) where\nimport A\nimport B";
    let mut editor = Editor::with(&[
        ("A.curry", "$0first = 1"),
        ("B.curry", "second = 2"),
        ("Both.curry", both),
    ]);
    assert_mentions(&refusal(&mut editor, "second"), &["(Both.curry:1)"]);
}

#[test]
fn a_name_of_a_dependency_is_refused_there_too() {
    let own = [
        ("package.json", MANIFEST),
        ("src/M.curry", "import Dep\nm = $0given"),
    ];
    let mut editor = Editor::with(&[&own[..], &DEPENDENCY].concat());
    let response = editor.request("textDocument/prepareRename", editor.cursor.clone());
    assert_mentions(text(&response["error"]["message"]), &["dependency"]);
    editor.open(DEPENDENCY[1].0, "module Dep where\n$0given = 1");
    assert_mentions(&refusal(&mut editor, "taken"), &["dependency"]);
}

#[test]
fn a_client_that_takes_versions_gets_them() {
    let mut editor = Editor::spawn(Folder::new(), |_, _| {});
    editor.initialize(json!({"workspace": {"workspaceEdit": {"documentChanges": true}}}));
    editor.open("M.curry", "f = M.$0f");
    assert_eq!(
        shown_range(&editor.ask("prepareRename", json!({}))),
        "0:6-7"
    );
    let change = &editor.ask("rename", json!({"newName": "g"}))["documentChanges"][0];
    assert_eq!(
        (
            &change["textDocument"]["version"],
            &change["edits"][1]["newText"]
        ),
        (&json!(1), &json!("g"))
    );
}
