//! `-e` and `--repl`, from a pipe and on a terminal.

mod common;

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use common::{COMPILER, Folder, Outcome, assert_mentions, icurry_module, run, run_with_input};
use rexpect::session::{PtySession, spawn_command};

const MODULE: &str = "\
module M (main) where
import Data.List (nub)
data T a = T a
null = 'n'
it = 'i'
main = 'm'
coin = 'h' ? 't'
spin = spin :: Int
";

fn evaluate(folder: &Folder, input: Option<&str>, expression: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    run(command
        .args(input)
        .args(["-e", expression])
        .env("SPRITE_RTS", "--search dfs"))
}

fn script(folder: &Folder, lines: &str) -> Outcome {
    run_with_input(folder.command(COMPILER).arg("--repl"), lines)
}

#[test]
fn overloaded_results_take_default_types() {
    for (expression, value) in [
        ("-1+2", "1\n"),
        ("(1/2, [3], pi > 3)", "(0.5,[3],True)\n"),
        ("return 1", "1\n"),
        ("do a <- return 'a'\n   putChar a -- layout", "a"),
        ("[minBound ..]", "[False,True]\n"),
        ("x + x where x = 2", "4\n"),
    ] {
        assert_eq!(evaluate(&Folder::new(), None, expression).output(), value);
    }
}

#[test]
fn bindings_are_shown() {
    for (expression, values) in [
        (
            "xs ++ ys =:= [1] where xs, ys free",
            "{xs=[], ys=[1]} True\n{xs=[1], ys=[]} True\n",
        ),
        (
            "not x :: Bool where x free",
            "{x=True} False\n{x=False} True\n",
        ),
        (
            "x =:= Just True & y =:= x where x, y free",
            "{x=Just True, y=Just True} True\n",
        ),
        ("case x of y -> y =:= 'a' where x free", "{x='a'} True\n"),
        ("x =:= y where x free; y free", "{x=_a, y=_a} True\n"),
        ("(x =:= 'a') &> putChar x where x free", "a"),
    ] {
        assert_eq!(evaluate(&Folder::new(), None, expression).output(), values);
    }
}

#[test]
fn an_expression_sees_what_the_module_sees() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    let outcome = evaluate(
        &folder,
        Some("M.curry"),
        "(T 1, nub [null, it, it], M.main)",
    );
    assert_eq!(outcome.output(), "(T 1,\"ni\",'m')\n");
    assert_eq!(
        evaluate(&folder, Some("M.curry"), "head []").status,
        Some(2)
    );
    assert_eq!(folder.listing(), ["M.curry"]);
}

#[test]
fn in_modules_of_every_layout() {
    for (file, text) in [
        (
            "M.curry",
            "module M where f = 1 where {}\n               g = f",
        ),
        ("M.curry", "module M where\n\tf = 1 -- no line end"),
        (
            "M.curry",
            "module M where { import Prelude hiding (Int); f = g where g = 1 }",
        ),
        ("M.curry", "{- no header -} f = 1"),
        ("M.lcurry", "Prose\n\n> f = 1\n\nmore prose"),
    ] {
        let outcome = evaluate(
            &Folder::with(&[(file, text)]),
            Some(file),
            "x =:= f where x free",
        );
        assert_eq!(outcome.output(), "{x=1} True\n", "{text}");
    }
}

#[test]
fn errors_point_into_the_expression() {
    let folder = Folder::with(&[("M.curry", MODULE), ("Bad.curry", "\nf = g")]);
    let error = |expression| evaluate(&folder, Some("M.curry"), expression).error();
    let expected = "\
error: unknown name `absent`
  --> <expression>:1:8
  |
1 | \"é\" ++ absent where x free
  |        ^^^^^^
  |
  = if it is to be a free variable, declare it: `where absent free`
";
    assert_eq!(error("\"é\" ++ absent where x free"), expected);
    assert_mentions(
        &error("True &&\n\tnot 'a'"),
        &["<expression>:2:6", "`Char`"],
    );
    assert_mentions(&error("(1 +"), &["<expression>:1:4"]);
    assert_mentions(&error("x) where x free"), &["<expression>:1:"]);
    assert_mentions(&error(" "), &["empty"]);
    assert_mentions(
        &evaluate(&folder, Some("Bad.curry"), "1").error(),
        &["Bad.curry:2:5"],
    );
}

#[test]
fn every_error_is_reported_in_the_text_that_has_it() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    let message = evaluate(
        &folder,
        Some("M.curry"),
        "(absent,\n not main, [1\n :: Int, ()])",
    )
    .error();
    assert_mentions(
        &message,
        &["<expression>:1:2", "<expression>:2:6", "<expression>:3:10"],
    );
    let lines = ":l M\nlet n = 2\nlet f c = [c, n]\nf main\nlet g = (\n:set +show\nT 'a'\n";
    let message = script(&folder, lines).error();
    assert_mentions(
        &message,
        &["1 | let n = 2", "1 | let g = (", "`Show (T Char)`"],
    );
    assert!(!message.contains("Sprite"), "{message}");
    // The file is shown only for the declaration of `T`.
    assert_eq!(
        Vec::from_iter(message.lines().filter(|it| it.contains("M.curry"))),
        ["  --> M.curry:3:6"]
    );
}

#[test]
fn the_loaded_module_keeps_its_lines() {
    let folder = Folder::with(&[(
        "M.curry",
        "\n\nbad True = head []\n\nc :: Int\nc external\n",
    )]);
    let lines = ":l M\n:add Data.List\n:set +trace\nlet f b = bad b :: ()\nf True\nc\n";
    let message = script(&folder, lines).error();
    assert_mentions(&message, &["M.curry:3  ", "   f True\n", "--> M.curry:6:1"]);
}

#[test]
fn a_default_needs_no_name_for_the_result() {
    let hidden = "module Box (box) where\ndata Box a = Box a\nbox x = Box (x + 1)";
    let main = "import Box\nclass C a where c :: a";
    let folder = Folder::with(&[("Box.curry", hidden), ("M.curry", main)]);
    assert_eq!(
        evaluate(&folder, Some("M.curry"), "box 1").output(),
        "Box 2\n"
    );
    assert_mentions(
        &evaluate(&folder, Some("M.curry"), "c").error(),
        &["no default type fits", "C a => a"],
    );
}

#[test]
fn an_external_front_end_is_left_out() {
    let folder = Folder::with(&[
        ("M.curry", MODULE),
        ("P.curry", "import Test.Prop\np = always True"),
    ]);
    for (arguments, printed) in [
        (&["M.curry", "-e", "main"][..], "'m'"),
        (
            &["--repl", ":load", "M", ":type", "coin", ":quit"],
            "coin :: Char",
        ),
        (&["--test", "P.curry"], "p: passed"),
    ] {
        let mut command = folder.command(COMPILER);
        command.args(arguments).env("CURRY_FRONTEND", "false");
        assert_mentions(&run(&mut command).output(), &[printed]);
    }
}

#[test]
fn near_names_are_suggested() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    let message = evaluate(&folder, Some("M.curry"), "nbu [cion]").error();
    assert_mentions(
        &message,
        &["<expression>:1:1", "mean `nub`?", "mean `coin`?"],
    );
    // The function that holds the expression is `it`.
    let message = script(&folder, ":add Data.Maybe\nfromJsut itt\n").error();
    assert_mentions(&message, &["mean `fromJust`?", "unknown name `itt`"]);
    assert!(!message.contains("`it`"), "{message}");
}

#[test]
fn an_import_is_refused_at_its_place() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    for (expression, place) in [("import M", ":1:1"), ("1 where import Absent", ":1:9")] {
        let message = evaluate(&folder, Some("M.curry"), expression).error();
        assert_mentions(&message, &[&format!("<expression>{place}"), ":add"]);
    }
}

#[test]
fn an_expression_may_be_in_latin1() {
    let folder = Folder::new();
    let expression = OsStr::from_bytes(b"map ord \"\xE9\xC3\xA9\"");
    let outcome = run(folder.command(COMPILER).arg("-e").arg(expression));
    assert_eq!(outcome.output(), "[233,233]\n");
}

#[test]
fn a_compiled_module_gives_its_goals_only() {
    let folder = Folder::with(&[("M.icy", &icurry_module("M", "7"))]);
    assert_eq!(evaluate(&folder, Some("M.icy"), "main").output(), "7\n");
    assert_mentions(
        &evaluate(&folder, Some("M.icy"), "main + 1").error(),
        &["Curry source"],
    );
}

#[test]
fn a_script_of_every_command() {
    let folder = Folder::with(&[
        ("src/M.curry", MODULE),
        ("src/N.curry", "import M\nn = [main]"),
    ]);
    let lines = "\
-- a comment

:t \\f -> (fmap f, [1.5])
:cd src
:l M
:set dfs
:eval coin
:set +first
coin
:add Data.Maybe
fromJust (Just null)
:! echo 'new = True' >> M.curry
:r
new
:a N
main : n
:save
:! ./M
:q
1
";
    let expected = "\
\\f -> (fmap f, [1.5]) :: (Fractional d, Functor c) => (a -> b) -> (c a -> c b, [d])
'h'
't'
'h'
'n'
True
\"mm\"
Saved the executable M
'm'
";
    assert_eq!(script(&folder, lines).output(), expected);
}

#[test]
fn definitions_last_until_a_reload() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    let lines = ":l M\nlet c = coin\nlet f x = [x, c]\nlet c = 'x'\nlet unused = show\nlet c = absent\n\
                 :set dfs\nf c\nlet (a, b) = (1, main)\n(b, a, c) where c = ()\n:t f\n:so f\n:r\nc\n";
    let outcome = script(&folder, lines);
    let printed = "\"xh\"\n\"xt\"\n('m',1,())\nf :: Char -> [Char]\nlet f x = [x, c]\n";
    assert_eq!(outcome.stdout, printed);
    let errors = ["1 | let c = absent", "unknown name `c`"];
    assert_mentions(&outcome.stderr, &errors);
}

#[test]
fn a_definition_binds_what_is_no_constructor() {
    let folder = Folder::with(&[("M.curry", "data T = box Char")]);
    for (definition, expression, answer) in [
        (
            "let f 'a' = True; f c | c > 'a' = False",
            "f",
            "Char -> Bool",
        ),
        ("let { g :: Int; g = 1; h = g }", "h", "Int"),
        (
            "let a <+> b = a && b -- both",
            "(<+>)",
            "Bool -> Bool -> Bool",
        ),
        ("let a `on` _ = a", "on", "a -> b -> a"),
        ("let all@(z : _) = [()]", "(all, z)", "([()], ())"),
        ("let box c = box 'c'", "c", "Char"),
        ("let Big c = box c", "Big", "Char -> T"),
        ("let x free", "x", "Data a => a"),
    ] {
        let printed = script(&folder, &format!(":l M\n{definition}\n:t {expression}")).output();
        assert_eq!(printed, format!("{expression} :: {answer}\n"));
    }
}

#[test]
fn an_interface_is_listed_as_declarations() {
    let code = "{-# LANGUAGE FunctionalDependencies #-}
module M (R (..), N, E (..), S, Has (get), size, f, nub) where
import Data.List
infixr 5 :+
data R x = R { (%%), y :: [x] } | Empty {}
newtype N = N Int
data E = Maybe Int :+ (Int -> Int) | Int `On` E
type S k = [(k, String)]
class Has whole part | whole -> part where { get :: whole -> part; put :: part -> whole }
class Sized s where size :: s -> Int
f :: (Show y, Ord x, Eq y) => y -> x
f = failed
";
    let listed = "infixr 5 :+
data E = Maybe Int :+ (Int -> Int) | On Int E
class Has a b | a -> b where
  get :: a -> b
data N
data R a = R { (%%) :: [a], y :: [a] } | Empty {}
type S a = [(a, String)]
nub :: Eq a => [a] -> [a]
f :: (Eq a, Show a, Ord b) => a -> b
size :: Sized a => a -> Int
f :: (Eq a, Ord b, Show a) => a -> b
";
    let folder = Folder::with(&[("M.curry", code)]);
    assert_eq!(script(&folder, ":l M\n:browse\n:type f").output(), listed);
}

#[test]
fn a_compiled_module_is_described_by_its_interface() {
    let interface = "interface M where { import Prelude; data T a = A a | B {-# HIDING B #-};
        main 0 :: Prelude.Int; instance Prelude.Eq a => Prelude.Eq (T a) { } }";
    let folder = Folder::with(&[("M.icy", &icurry_module("M", "7")), ("M.icurry", interface)]);
    let outcome = script(&folder, ":l M.icy\n:info main\n:info T\n:source main");
    let described = "-- M\nmain :: Int\n-- M\ndata T a = A a\ninstance Eq a => Eq (T a)\n";
    assert_eq!(outcome.stdout, described);
    assert_mentions(&outcome.stderr, &["the source of `M` is not at hand"]);
}

#[test]
fn imports_and_main() {
    let code = "import System.Environment\nmain = getArgs";
    let lines = ":l A\n:set args x\n:main a 'b c'\n:main\nimport Data.List\nimport qualified Data.Char as C\n\
                 import Data.Maybe (absent)\nmap C.toUpper (nub \"aa\")\n";
    let outcome = script(&Folder::with(&[("A.curry", code)]), lines);
    assert_eq!(outcome.stdout, "[\"a\",\"b c\"]\n[\"x\"]\n\"A\"\n");
    assert_mentions(
        &outcome.stderr,
        &["does not export `absent`", "<expression>:1:20"],
    );
}

#[test]
fn modules_are_described() {
    let stock = "module Stock (Item (Item), Priced (..), (<+>)) where
infixl 6 <+>
data Item = Item Int | Hidden deriving Eq
class Priced a where
  cost :: a -> Int
  cost _ = 0
instance Priced Item
-- Both prices.
a <+> b = cost a + cost b
secret :: Bool -> Int
secret True = 1 -- one
secret False = 0
";
    let folder = Folder::with(&[
        ("Stock.curry", stock),
        (
            "Again.curry",
            "module Again ((<+>), Priced (..)) where\nimport Stock",
        ),
        ("Shop.curry", "import Again\nimport Stock (Item (..))"),
    ]);
    for (line, answer) in [
        (
            ":info (<+>)",
            "-- Stock.curry:9\n-- Both prices.\n(<+>) :: (Priced a, Priced b) => a -> b -> Int\ninfixl 6 <+>\n",
        ),
        (
            ":info cost",
            "-- Stock.curry:4\nclass Priced a where\n  cost :: a -> Int\n",
        ),
        (
            ":info Item",
            "-- Stock.curry:3\ndata Item = Item Int | Hidden deriving Eq\ninstance Data Item\ninstance Eq Item\ninstance Priced Item\n",
        ),
        (
            ":source Stock.secret",
            "-- Stock.curry:10\nsecret :: Bool -> Int\nsecret True = 1 -- one\nsecret False = 0\n",
        ),
        (
            ":browse Stock",
            "infixl 6 <+>\ndata Item = Item Int\nclass Priced a where\n  cost :: a -> Int\n(<+>) :: (Priced a, Priced b) => a -> b -> Int\n",
        ),
        (
            ":modules",
            "Again    Again.curry\nShop     Shop.curry\nStock    Stock.curry\nPrelude  (library)\n",
        ),
    ] {
        assert_eq!(
            script(&folder, &format!(":l Shop\n{line}")).output(),
            answer
        );
    }
    let unknown = script(&folder, ":l Shop\n:info secret\n:source lenght").error();
    assert_mentions(&unknown, &["`secret` is not in scope", "mean `length`"]);
}

#[test]
fn values_are_shown_by_their_instances() {
    let code = "data T = T\ninstance Show T where show T = \"<t>\"\ndata U = U";
    let lines = ":l S\n:set +show\n(T, 1)\nreturn T\nputStr \"\"\nx =:= T &> x where x free\nid\nU\n:set -show\nT";
    let outcome = script(&Folder::with(&[("S.curry", code)]), lines);
    assert_eq!(outcome.stdout, "(<t>,1)\n<t>\n{x=T} <t>\n<function>\nT\n");
    assert_mentions(&outcome.stderr, &["Show"]);
}

#[test]
fn each_further_value_is_asked_for() {
    let lines =
        ":set +interactive dfs\n1\n1 ? 2 ? error \"unasked\"\n\nwhat\nn\n1 ? 2 ? 3 ? failed\nall\n";
    let question = "More values? [Y(es)/n(o)/a(ll)] \n";
    let printed = script(&Folder::new(), lines)
        .output()
        .replace(question, "?");
    assert_eq!(printed, "1\n1\n?2\n??1\n?2\n3\nNo more values.\n");
}

#[test]
fn an_evaluation_is_traced_or_profiled() {
    let lines = ":set +trace\nhead (tail [1])\n:set +profile\nlength \"ab\"\n";
    let outcome = script(&Folder::new(), lines);
    assert_mentions(&outcome.stderr, &["  head []", "failures  function"]);
}

#[test]
fn searches_are_divided() {
    let goal = "anyOf [1 .. 9]\n";
    let lines =
        format!(":set jobs 2\n:set shard 1/2\n{goal}:set shard 2/2\n{goal}:set -shard\n{goal}");
    let output = script(&Folder::new(), &lines).output();
    let values: Vec<u32> = output.lines().map(|it| it.parse().unwrap()).collect();
    let (shards, whole) = values.split_at(9);
    assert!(!shards.is_sorted(), "{output}");
    assert_eq!(
        Vec::from_iter(
            std::collections::BTreeSet::from_iter(shards)
                .into_iter()
                .copied()
        ),
        whole
    );
    let refusals = script(&Folder::new(), ":set jobs 0\n:set shard 3/2\n").stderr;
    assert_mentions(&refusals, &["jobs", "shard"]);
}

#[test]
fn a_session_outlives_its_errors() {
    let folder = Folder::with(&[("M.curry", MODULE), ("Bad.curry", "f = g")]);
    let lines =
        ":l M\n:l Bad\n:l Absent\n:add Data.Lst\n:x\n:set x\nerror \"boom\"\n:set +time\nmain\n";
    let outcome = script(&folder, lines);
    let causes = [
        "Bad.curry:1:5",
        "`Absent`",
        "`Data.List`",
        "`:x`",
        "`x`",
        "boom",
        "Elapsed",
    ];
    assert_mentions(&outcome.stderr, &causes);
    assert_eq!(
        (outcome.status, outcome.stdout.as_str()),
        (Some(0), "'m'\n")
    );
    assert_eq!(script(&folder, "absent\n").status, Some(1));
}

fn on_a_terminal(folder: &Folder, arguments: &[&str], no_colour: &str) -> PtySession {
    let mut command = folder.command(COMPILER);
    command
        .args(arguments)
        .env("TERM", "xterm")
        .env("NO_COLOR", no_colour);
    spawn_command(command, Some(120_000)).unwrap()
}

#[test]
fn on_a_terminal_it_completes_recalls_and_survives_an_interrupt() {
    let folder = Folder::with(&[("M.curry", MODULE)]);
    let mut terminal = on_a_terminal(&folder, &["M.curry", "--repl"], "1");
    let mut after = |seen: &str, keys: &str| {
        terminal.exp_string(seen).unwrap();
        terminal.send(keys).unwrap();
        terminal.flush().unwrap();
    };
    after("M> ", "41 + 1 ? spi\t\r");
    after("42", "\x03");
    after("Interrupted.", "");
    after("M> ", "\x1b[A\r");
    after("42", "\x03");
    after("Interrupted.", "");
    after("M> ", "\x04");
    terminal.exp_eof().unwrap();
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let folder = Folder::new();
    let is_coloured = |no_colour| {
        let output = on_a_terminal(&folder, &["Absent.icy"], no_colour)
            .exp_eof()
            .unwrap();
        assert_mentions(&output, &["cannot read"]);
        output.contains('\x1b')
    };
    assert!(is_coloured("") && !is_coloured("1"));
    assert!(!folder.sprite("Absent.icy").error().contains('\x1b'));
}
