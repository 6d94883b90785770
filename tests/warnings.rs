//! Each warning, the case modes and `-Werror`: the words, the place, and what must get no warning.

mod common;

use std::collections::BTreeSet;
use std::path::Path;

use common::{Folder, assert_mentions};
use sprite_check::options::{Options, Warning};
use sprite_check::warn::Wanted;
use sprite_project::curry::CurryModule;
use sprite_source::{Diagnostic, Source};

fn check(text: &str, options: &Options) -> Result<Vec<Diagnostic>, Diagnostic> {
    let source = Source::new("M.curry", text.to_owned());
    let module = CurryModule::of_file(Path::new("M.curry"), source, &Default::default())?;
    let checked = sprite_cc::embedded::sources().check(&module, &[], options)?;
    Ok(checked.warnings(Wanted::All, &|_, _| Vec::new()))
}

/// The usual ones, but that the tests need no signatures.
fn options() -> Options {
    let mut options = Options::default();
    options
        .warnings
        .retain(|it| *it != Warning::MissingSignatures);
    options
}

/// The source, and below it all that is said of it.
fn report(text: &str) -> String {
    let text = text.trim_start_matches('\n');
    let said = check(text, &options()).unwrap_or_else(|error| vec![error]);
    let rendered = Vec::from_iter(said.iter().map(|it| it.render(false)));
    format!("{text}\n\n----\n\n{}", rendered.join("\n"))
}

#[track_caller]
fn messages(text: &str) -> Vec<String> {
    let warnings = check(text, &options()).unwrap_or_else(|error| panic!("{error}"));
    warnings.into_iter().map(|it| it.message).collect()
}

macro_rules! snapshots {
    ($($name:ident: $source:literal,)*) => {$(
        #[test]
        fn $name() {
            let text = report($source);
            insta::with_settings!({omit_expression => true}, { insta::assert_snapshot!(text) });
        }
    )*};
}

snapshots! {
    tabs: "
-- Not\there.
a = \"nor\\there\"
b =\t1
c =\t\t2",

    guarded_rules: "
sign n | n < 0 = -1
sign n | n >= 0 = 1",

    repeated_imports: "
import Data.List (nub, sortBy)
import Data.List (nub, union)
import Data.Char hiding (isAscii)
import Data.Char hiding (isAscii)
import Data.Maybe
import Data.Maybe (fromJust)",

    aliases: "
import Data.List as M
import Data.Char as X
import Data.Maybe as X",

    disjoined_rules: "
size [] = 0
other = go True where
  go True = 1
  go :: Bool -> Int
  go False = 2
size (_ : _) = 1",

    missing_signatures: "
{-# OPTIONS_FRONTEND -Wmissing-signatures #-}
twice f = f . f
x <+> y = show (x + y)
one :: Int
one = local where local = 1",

    missing_methods: "
class Shape a where
  area, height :: a -> Int
  name :: a -> String
  name _ = \"shape\"
data Dot = Dot
instance Shape Dot where
  name _ = \"dot\"
instance Eq Dot",

    missing_fields: "
data Point = Point { x, y, z :: Int } | Pair Int Int
flat = Point { y = 1 }
pair = Pair {}",

    orphan_instances: "
{-# OPTIONS_FRONTEND -Worphan-instances #-}
instance Show (a -> b) where show _ = \"function\"
data Own = Own
instance Show Own where show _ = \"own\"
class Mine a
instance Mine Int",

    redundant_constraints: "
low, high :: (Eq a, Ord a, Eq b) => a -> b -> a
low x _ = x
high x _ = x
class (Functor m, Monad m) => Parser m
data Box a = Box a
instance (Ord a, Eq a) => Eq (Box a) where _ == _ = True",

    unused_bindings: "
data Tagged tag _ a = Tagged a
first whole@(x, y) = x where
  helper _ = True
  z :: Int
  z free
main = do
  line <- getLine
  print [1 | n <- \"ab\"]",

    unused_global_bindings: "
{-# OPTIONS_FRONTEND -Wunused-global-bindings #-}
module M (shown, Named (..)) where
class Named a where name :: a -> String
shown (wrap x) = x +++ x
wrap x = [x]
x +++ _ = x
forgotten = True",

    shadowing: "
limit = 10
clip limit x = \\x -> x + limit
main = do
  line <- getLine
  line <- return (line ++ line)
  putStrLn line",

    shadowing_of_imports: "
{-# OPTIONS_FRONTEND -Wimport-name-shadowing #-}
import qualified Data.List
pair id nub = (id, nub)",

    incomplete_rules: "
data Tree = Leaf | Tree :^: Tree | Node { label :: Int }
depth (Leaf :^: _) = 1
depth Node { label = 0 } = 0
[] +++ (_, Just True) = 0
[_] +++ _ = 1",

    incomplete_alternatives: "
answer text = case text of \"a\" -> True
sign n = fcase n of
  (-1, Nothing) -> 0
  (0, _) -> 1",

    overlapping_rules: "
coin = 0
coin = 1
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
pick b = fcase b of
  True -> 1
  _ -> 2",

    unreachable_alternatives: "
classify xs = case xs of
  [] -> 0
  _ : _ | null xs -> 1
  'a' : _ | otherwise -> 2
  \"ab\" -> 3
  _ : _ -> 4
  _ -> 5",

    irregular_case: "
data colour = red | Green { Shade :: Int }
paint :: Colour -> Colour
paint Blue = Blue",

    a_capital_variable_explains_an_error: "
same X = X
flag :: Boolean
flag = True",

    haskell_mode_comes_beside_other_errors: "
{-# OPTIONS_FRONTEND --case-mode=haskell #-}
class sized a where Size :: a -> Int
Twice x = x ++ True",

    prolog_mode: "
{-# OPTIONS_FRONTEND --case-mode=prolog #-}
data nat = zero | Next nat
same X y = (X, y)",

    goedel_mode: "
{-# OPTIONS_FRONTEND -c goedel #-}
Same x Y = helper x where helper z = (z, Y)",

    warnings_as_errors: "
{-# OPTIONS_FRONTEND -Werror #-}
constant x =\tTrue",
}

#[test]
fn what_only_looks_doubtful_gets_no_warning() {
    for text in [
        "import Data.List hiding (nub)\nimport Data.List (nub)",
        "import Prelude (Maybe (Just))\nimport Prelude (Maybe (Nothing))",
        "external data Handle a",
        "data T a = A | B { x :: a } | a :+ a deriving (Eq, Ord, Show, Read)",
        "data R = R { a, b :: Int }\nf R { a = a } = a\ng R { b = x, a = x } = True",
        "same x x = True",
        "f xs = map (`op` 1) xs where op = (+)",
        "f x | x > 0 = 1",
        "f (_ ++ [x]) = x",
        "f ~(Just x) = x",
        "f x = let Just y = x in (\\[z] -> z) y",
        "f True _ = 1\nf False True = 2\nf False False = 3",
        "f n = case n of\n  0 | n > 1 -> 1\n  0 -> 2\n  _ -> 3",
        "f x = x\ng x = x",
        "名前 = True",
        "{-# OPTIONS_FRONTEND --case-mode=free #-}\ndata t = a\nF X = X",
        "{-# OPTIONS_FRONTEND -c goedel #-}\ndata T = T deriving Eq\ninstance Show T where show _ = []",
        "{-# OPTIONS_FRONTEND -c haskell -Wno-irregular-case-mode #-}\nF X = X",
        "{-# OPTIONS_FRONTEND -Werror -Wno-unused-bindings #-}\nf x = 1",
        "{-# OPTIONS_FRONTEND -Wnone #-}\nf x True = 1",
        "{-# OPTIONS_FRONTEND --no-warn #-}\nf x =\t1",
    ] {
        assert_eq!(messages(text), [""; 0], "{text}");
    }
}

#[test]
fn each_warning_names_the_option_that_turns_it_off() {
    let text = "module M () where
import Data.List
import Data.List
data R = R { field :: Int }
instance Eq (a -> b)
f True = R {}
g :: (Eq a, Ord a) => a -> a -> a -> Bool
g f id X = True
f True = R 1";
    let advice = |pragma: &str| {
        let text = format!("{{-# OPTIONS_FRONTEND -Wall {pragma} #-}}\n{text}");
        let warnings = check(&text, &Options::default()).unwrap();
        let option = |it: &Diagnostic| it.notes.last().unwrap().split(' ').nth(2).unwrap().into();
        BTreeSet::<String>::from_iter(warnings.iter().map(option))
    };
    let all = advice("");
    assert_eq!(all.len(), Warning::ALL.len(), "{all:?}");
    for option in &all {
        assert_eq!(Vec::from_iter(all.difference(&advice(option))), [option]);
    }
}

/// Compares with trying every value, on rows of patterns of three truth values.
#[test]
fn patterns_are_judged_as_their_values_show() {
    const PATTERNS: [&str; 3] = ["False", "True", "_"];
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let rows =
            Vec::from_iter((0..random.usize(1..7)).map(|_| [(); 3].map(|()| random.usize(..3))));
        let matching = Vec::from_iter((0..8).map(|value: usize| {
            let fits =
                |row: [usize; 3]| (0..3).all(|bit| [2, value >> bit & 1].contains(&row[bit]));
            Vec::from_iter((0..rows.len()).filter(|&it| fits(rows[it])))
        }));
        let is_incomplete = matching.iter().any(Vec::is_empty);
        let overlaps = matching.iter().any(|it| it.len() > 1);
        let reached = BTreeSet::from_iter(matching.iter().filter_map(|it| it.first()));

        let alternatives = rows
            .iter()
            .map(|row| format!("  ({}) -> 0\n", row.map(|it| PATTERNS[it]).join(", ")));
        let alternatives = String::from_iter(alternatives);
        let text = format!("f x = case x of\n{alternatives}g x = fcase x of\n{alternatives}");
        let said = messages(&text);
        let counts = ["do not match", "overlap", "never reached"]
            .map(|words| said.iter().filter(|it| it.contains(words)).count());
        let expected = [
            2 * usize::from(is_incomplete),
            overlaps.into(),
            rows.len() - reached.len(),
        ];
        assert_eq!(counts, expected, "{text}");
    }
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|it| line(it) + "\n").collect()
}

#[test]
fn a_large_table_is_judged_to_its_end() {
    let table = lines(10_000, |it| format!("  ({}, \"{it}\") -> {it}", it % 100));
    let text = format!(
        "f :: (Int, String) -> Int\nf x = case x of\n{table}  (99, \"9999\") -> 0\n  _ -> 0"
    );
    assert_eq!(messages(&text), ["this alternative is never reached"]);
}

/// Each alternative doubles the regions, and the bound comes before any in which the first is reached.
#[test]
fn a_match_beyond_the_bound_gets_no_false_warning() {
    const PAIRS: usize = 40;
    let alternative = |pair| {
        let parts = (0..2 * PAIRS).map(|it| if it % PAIRS == pair { "False" } else { "_" });
        format!("  ({}) -> 0", Vec::from_iter(parts).join(", "))
    };
    let text = format!("f x = case x of\n{}  _ -> 1", lines(PAIRS, alternative));
    assert_eq!(messages(&text), [""; 0]);
}

#[test]
fn of_very_many_only_the_first_are_shown() {
    let said = messages(&lines(1000, |it| format!("f{it} x = True")));
    assert_eq!(
        said[99..],
        ["the variable `x` is never used", "900 more are not shown"]
    );
}

#[test]
fn the_command_shows_each_once_and_none_of_the_library() {
    let folder = Folder::with(&[
        (
            "M.curry",
            "import Data.List\nimport A\nimport B\nmain :: Bool\nmain = a 1 && b 2",
        ),
        ("A.curry", "import B\na :: Int -> Bool\na x = b 1"),
        ("B.curry", "b, c :: Int -> Bool\nb x = True\nc x = True"),
    ]);
    assert_eq!(folder.sprite("M.curry -o m.c").stderr, "");
    let shown = folder.sprite("M.curry -o m.c -W").stderr;
    let places = Vec::from_iter(
        shown
            .lines()
            .filter_map(|it| it.trim().strip_prefix("--> ")),
    );
    assert_eq!(
        places,
        ["B.curry:2:3", "B.curry:3:3", "A.curry:3:3"],
        "{shown}"
    );
}

#[test]
fn a_module_that_asks_for_errors_gets_them_unasked() {
    let folder = Folder::with(&[
        ("W.curry", "{-# OPTIONS_FRONTEND -Werror #-}\nmain = True"),
        (
            "C.curry",
            "{-# OPTIONS_FRONTEND --case-mode=prolog #-}\nmain = x where x = True",
        ),
    ]);
    assert_mentions(
        &folder.sprite("W.curry -o m.c").error(),
        &["no type signature", "-Werror"],
    );
    assert_mentions(
        &folder.sprite("C.curry -o m.c").error(),
        &["C.curry:2:16", "`X`"],
    );
}

#[test]
fn the_code_around_an_expression_or_a_property_is_spared() {
    let text = "{-# OPTIONS_FRONTEND -Werror --case-mode=prolog #-}
import Test.Prop
one :: Int
one = X where X = 1
holds :: Prop
holds = one -=- 1";
    let folder = Folder::with(&[("M.curry", text)]);
    for (arguments, expected) in [("-e one", "1\n"), ("--test", "1 passed")] {
        let outcome = folder.sprite(&format!("M.curry -W -O0 {arguments}"));
        assert_eq!(outcome.stderr, "");
        assert_mentions(&outcome.output(), &[expected]);
    }
}
