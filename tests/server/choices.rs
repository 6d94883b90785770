//! What a hover says about choices.

use crate::editor::Editor;

const AROUND: &str = "import Control.Search.SetFunctions\nimport Control.Search.AllValues\n\
    coin :: Int\ncoin = 0 ? 1\n\
    pick :: [a] -> a\npick (x : _) = x\npick (_ : xs) = pick xs\n\
    data Odd = Odd\ninstance Eq Odd where\n  _ == _ = True ? False\n\
    class Two a where\n  fixed, loose :: a\ninstance Two Int where\n  fixed = 1\n  loose = coin\n\
    viaFixed, viaLoose :: Two a => a\nviaFixed = fixed\nviaLoose = loose\n";
const NEVER: &str = "Makes no choice of its own.";
const IN_SEARCH: &str = "Makes no choice of its own, outside the search that it encapsulates.";

fn verdict(editor: &mut Editor) -> String {
    let hover = editor.hover();
    let starts = ["Can make", "Makes no", "Whether"];
    let found = hover
        .lines()
        .rfind(|line| starts.iter().any(|it| line.starts_with(it)));
    found.unwrap_or("nothing").into()
}

#[track_caller]
fn assert_verdicts(cases: &[(&str, &str)]) {
    let mut editor = Editor::of("$0");
    for (source, expected) in cases {
        editor.open("M.curry", &format!("{AROUND}{source}"));
        assert_eq!(verdict(&mut editor), *expected, "{source}");
    }
}

#[test]
fn a_choice_is_shown_with_the_calls_that_lead_to_it() {
    assert_verdicts(&[
        ("$0f = 'a' ? 'b'", "Can make a choice, through `?`."),
        ("$0f = coin + 1", "Can make a choice, through `coin` → `?`."),
        (
            "$0f 0 = 'a'\nf _ = 'b'",
            "Can make a choice: its rules overlap.",
        ),
        (
            "$0f = map (\\x -> pick x) [\"ab\"]",
            "Can make a choice, through `pick`, whose rules overlap.",
        ),
        (
            "$0f = go 'a' where go x = anyOf [x]",
            "Can make a choice, through `go` → `anyOf`.",
        ),
        (
            "f = $0go 'a' where go x = pick [x]",
            "Can make a choice, through `pick`, whose rules overlap.",
        ),
        (
            "$0f = not x where x free",
            "Can make a choice: it has a free variable or a functional pattern.",
        ),
        (
            "$0f (_ ++ [x]) = ord x",
            "Can make a choice: it has a free variable or a functional pattern.",
        ),
        (
            "$0f = not unknown",
            "Can make a choice, through `unknown`, which has a free variable or a functional pattern.",
        ),
        (
            "$0f = print coin",
            "Can make a choice, through `coin` → `?`.",
        ),
        ("f = 1 $0? 2", "Can make a choice: its rules overlap."),
    ]);
}

#[test]
fn what_is_given_or_not_used_is_not_claimed() {
    assert_verdicts(&[
        (
            "$0f = print (foldr (+) 0 [1 .. 10 :: Int], reverse \"ab\", read \"1\" :: Int)",
            NEVER,
        ),
        (
            "$0f :: Int -> Int\nf n | n > 0 = 1\n    | otherwise = case n of { 0 -> 2; _ -> 3 }",
            NEVER,
        ),
        ("$0f = const 'a' coin", NEVER),
        ("$0f = [True] =:= [False] && [True] === [False]", NEVER),
        (
            "f = $0map",
            "Makes no choice of its own. Whether a call does depends on the functions that it is given.",
        ),
        (
            "f = $0viaLoose + coin",
            "Makes no choice of its own. Whether a call does depends on the instances that it is given.",
        ),
        (
            "f = $0loose + coin",
            "Whether it makes a choice depends on the instance of `Two`.",
        ),
        ("f = $0Odd", "nothing"),
        ("f $0x = x", "nothing"),
    ]);
}

#[test]
fn a_method_of_a_dictionary_counts_only_if_it_is_called() {
    assert_verdicts(&[
        ("$0f = viaFixed :: Int", NEVER),
        (
            "$0f = viaLoose :: Int",
            "Can make a choice, through `loose` for `Int` → `coin` → `?`.",
        ),
        (
            "$0f = Odd `elem` [Odd]",
            "Can make a choice, through `==` for `Odd` → `?`.",
        ),
    ]);
}

#[test]
fn a_search_keeps_its_choices_but_not_those_of_a_set_functions_arguments() {
    assert_verdicts(&[
        ("$0f = sortValues (set0 coin)", IN_SEARCH),
        ("$0f xs = isEmpty (set1 pick (xs :: String))", IN_SEARCH),
        (
            "$0f = sortValues (set2 (\\x y -> pick [x, y]) 'a' 'b')",
            IN_SEARCH,
        ),
        ("$0f = sortValues (set1 (ord . pick) \"ab\")", IN_SEARCH),
        ("$0f = getAllValues (pick [coin])", IN_SEARCH),
        (
            "$0f = sortValues (set1 negate coin)",
            "Can make a choice, through `coin` → `?`.",
        ),
        (
            "$0f = sortValues (set2 (+) 1 coin)",
            "Can make a choice, through `coin` → `?`.",
        ),
        (
            "$0f = chooseValue (set0 coin)",
            "Can make a choice, through `chooseValue`.",
        ),
    ]);
}

#[test]
fn errors_hide_only_the_verdicts_that_need_their_module() {
    let mut editor = Editor::with(&[
        ("A.curry", "a = 'a' ? 'b'"),
        ("M.curry", "import A\nm = oops $0a"),
    ]);
    assert_eq!(verdict(&mut editor), "Can make a choice, through `?`.");
    editor.open("M.curry", "import A\n$0m = oops a");
    assert_eq!(
        verdict(&mut editor),
        "Whether it makes a choice is not known while `M` has errors."
    );
    editor.open("A.curry", "a = 'a'");
    editor.open("M.curry", "import A\n$0m = a");
    assert_eq!(verdict(&mut editor), NEVER);
    editor.open("A.curry", "a = 'a' ? 'c'");
    editor.open("M.curry", "import A\n$0m = a");
    assert_eq!(
        verdict(&mut editor),
        "Can make a choice, through `a` → `?`."
    );
}
