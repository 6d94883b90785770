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
error: `absent' is undefined
  --> <expression>:1:8
  |
1 | \"é\" ++ absent where x free
  |        ^^^^^^
";
    assert_eq!(error("\"é\" ++ absent where x free"), expected);
    assert_mentions(
        &error("True &&\n\tnot 'a'"),
        &["<expression>:2:2", "Prelude.Char"],
    );
    assert_mentions(&error("(1 +"), &["<expression>:1:5"]);
    assert_mentions(&error("x) where x free"), &["<expression>:1:"]);
    assert_mentions(&error(" "), &["empty"]);
    assert_mentions(
        &evaluate(&folder, Some("Bad.curry"), "1").error(),
        &["Bad.curry:2:5"],
    );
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
    assert_mentions(&message, &["mean `fromJust`?", "`itt' is undefined"]);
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
    let errors = ["1 | let c = absent", "`c' is undefined"];
    assert_mentions(&outcome.stderr, &errors);
}

#[test]
fn imports_and_main() {
    let code = "import System.Environment\nmain = getArgs";
    let lines = ":l A\n:set args x\n:main a 'b c'\n:main\nimport Data.List\nimport qualified Data.Char as C\n\
                 import Data.Maybe (absent)\nmap C.toUpper (nub \"aa\")\n";
    let outcome = script(&Folder::with(&[("A.curry", code)]), lines);
    assert_eq!(outcome.stdout, "[\"a\",\"b c\"]\n[\"x\"]\n\"A\"\n");
    assert_mentions(&outcome.stderr, &["does not export absent"]);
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
