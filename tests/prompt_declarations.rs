//! Declarations, blocks and pasted text at the prompt, from a pipe and on a terminal; and what Curry's tools
//! send it.

mod common;

use common::{COMPILER, Folder, Outcome, assert_mentions, run, run_with_input};
use rexpect::session::{PtySession, spawn_command};

/// In any order, with lines that go on, blank lines, comments and tabs.
const PROGRAM: &str = "\
{-# LANGUAGE MultiParamTypeClasses #-}
module Shapes (main) where

import Data.List
  (sort)

infixl 8 <+>

main :: IO ()
main = do
\tlet sizes = sort (map size [Square 3, Dot])

\t-- A comment between statements.
\tprint (sizes, 1 <+> 2 * 3, fac 4)

{- A comment
x = that is no code -}
-- | The factorial.
fac :: Int -> Int
fac n
  | n == 0    = 1
  | otherwise = n * less
  where less = fac (n - 1)

size :: Shape -> Int
size Dot        = 0

size (Square n) = convert n * n

data Shape = Dot
           | Square Int
  deriving Eq

class Converts a b where
  convert :: a -> b

instance Converts Int Int where convert = id

(<+>) :: Int -> Int -> Int
a <+> b = a + b
";
const PRINTED: &str = "([0,9],9,24)";

fn script_in(folder: &Folder, lines: &str) -> Outcome {
    let mut command = folder.command(COMPILER);
    run_with_input(command.args(["--repl", ":set", "dfs"]), lines)
}

fn script(lines: &str) -> Outcome {
    script_in(&Folder::new(), lines)
}

#[test]
fn every_kind_of_declaration() {
    let lines = "x = 5\nnewtype N = N { inner :: Int }\ntype P = (N, Float)\nx + 1\n\
                 class C a where c :: a -> String\ninstance C N where c = show . inner\n\
                 infixr 5 +++\n:t c\na +++ b = a - b\np :: P\n:t x\np = (N x, 1)\n\
                 (a, b) = p\nv free\ndefault (Float)\n(c a, b, 9 +++ 3 +++ x :: Int, v =:= 'v', show 1)\n";
    let outcome = script(lines);
    let printed = "6\nc :: C a => a -> [Char]\nx :: Num a => a\n(\"5\",1.0,11,True,\"1.0\")\n";
    assert_eq!(outcome.stdout, printed);
    assert_eq!(
        outcome.stderr,
        "note: this signature waits for the rules of `p`\n"
    );
}

#[test]
fn a_program_is_taken_from_a_pipe_and_in_a_block() {
    let info = "-- | The factorial.\nfac :: Int -> Int\n";
    let crlf = PROGRAM.replace('\n', "\r\n");
    for text in [PROGRAM.into(), format!(":{{\n{PROGRAM}:}}\n"), crlf] {
        let printed = script(&format!("{text}main\n:info fac")).output();
        assert!(
            printed.starts_with(PRINTED) && printed.ends_with(info),
            "{printed}"
        );
    }
}

#[test]
fn rules_in_a_row_make_one_function_and_are_warned_of_once() {
    let outcome = script("f 0 = 1\nf n = 2\nf 0\ng = f\nf 5\nf 1 = 3\nf 1\ng 1\n");
    assert_eq!(outcome.stdout, "1\n2\n2\n3\n2\n");
    assert_eq!(outcome.stderr.matches("warning:").count(), 1, "{outcome}");
    let said = [
        "1 | f 0 = 1",
        "2 | f n = 2",
        "replaces the earlier `f`",
        "`g` still uses",
    ];
    assert_mentions(&outcome.stderr, &said);
    let outcome = script("let f 0 = 1; f n = 2\nlet g = f\ng 5\n");
    assert_eq!(outcome.stderr.matches("warning:").count(), 1, "{outcome}");
}

#[test]
fn a_rule_that_matches_everything_gives_way_to_the_next() {
    let outcome = script("x = 1\nx = 2\nf 0 = 0\nf n = n\nf n | n > 0 = x\n(f 0, f 7)\n");
    assert_eq!(outcome.stdout, "(0,2)\n");
    assert_mentions(&outcome.stderr, &["the rule `x = 1`", "the rule `f n = n`"]);
    for both in [":{\nx = 1\nx = 2\n:}\nx", "x :: Int\nx = 1\nx = 2\nx"] {
        assert_eq!(script(both).stdout, "1\n2\n");
    }
}

#[test]
fn what_is_defined_again_leaves_older_definitions_alone() {
    let lines = "data T = A | B\nf A = 1\nold = A\nlet n = f A ? 0\nlet m = n\ng = m\n\
                 data T = A Char\nf (A c) = c\nn = 'n'\n(old, f (A n), m + m, g > 1)\n:t (old, A)\nf old\n:show";
    let outcome = script(lines);
    let values = ["2", "2", "0", "0"].map(|it| format!("(A,'n',{it},False)\n"));
    let printed = values.concat() + "(old, A) :: (Prompt1.T, Char -> T)\n";
    let shown = "old = A\ng = m\ndata T = A Char\nf (A c) = c\nn = 'n'\n";
    assert_eq!(outcome.stdout, printed + shown);
    assert_mentions(
        &outcome.stderr,
        &["`old` still uses the earlier `T`", "1 | f old"],
    );
}

#[test]
fn a_script_means_what_it_would_if_it_were_typed() {
    let lines =
        "x = 1\n:t x\ny = x\nx = 2\nx :: Int\nx = 3\nx :: Int\n(x, y)\nx :: Char\nx = 'x'\nx\n";
    assert_eq!(script(lines).stdout, "x :: Num a => a\n3\n(3,1)\n'x'\n");
    let again = "f :: Int\nf = 1\nf\nf :: Char\nf = 'f'\nf\n";
    assert_eq!(script(again).output(), "1\n'f'\n");
}

#[test]
fn an_instance_may_be_declared_again() {
    let lines = "data T = T deriving Show\nbefore = show T\ninstance Show T where show _ = \"a\"\n\
                 instance Show T where show _ = \"b\"\n(before, show [T])\n\
                 instance Show Bool\n";
    let outcome = script(lines);
    assert_eq!(outcome.stdout, "(\"T\",\"[b]\")\n");
    assert_mentions(&outcome.error(), &["1 | instance Show Bool"]);
}

#[test]
fn a_faulty_entry_loses_nothing() {
    let lines = "x = 1\nx = absent\ny = 2\nz = not 'z'\nw = (\nf :: Int -> Int\nf 0 = 'c'\nf 1 = 3\n\
                 :{\nx = 7\ny = missing\n:}\n(x, y, f 1)\n:{\nx = 8\n";
    let outcome = script(lines);
    assert_eq!(outcome.stdout, "(1,2,3)\n");
    let said = [
        "| x = absent",
        "| z = not 'z'",
        "| w = (",
        "| f 0 = 'c'",
        "2 | y = missing",
        "`:}`",
    ];
    assert_mentions(&outcome.error(), &said);
}

#[test]
fn declarations_see_the_loaded_module_as_it_was() {
    // Its name is also that of a module of the library.
    let code = "module Numeric (shown) where\nimport Other\nshown = secret\nsecret = other\n";
    let folder = Folder::with(&[("Numeric.curry", code), ("Other.curry", "other = 'o'")]);
    let lines = ":l Numeric.curry\nmine = [secret, other]\nsecret = 's'\n:! echo 'other = ()' > Other.curry\n\
                 (mine, secret, Numeric.secret, shown)\n:r\nsecret\nmine\n";
    let outcome = script_in(&folder, lines);
    assert_eq!(outcome.stdout, "(\"so\",'s','o','o')\n()\n");
    assert_mentions(
        &outcome.stderr,
        &["still `Numeric.secret`", "unknown name `mine`"],
    );
}

#[test]
fn what_was_an_expression_still_is() {
    let lines = "let x = 1\n  x + 1\nx :: Float\nimport Data.List\n  sort \"ba\"\ny = 'y'\ny :: Char\n\
                 :{\nlet a = 1\n    b = 2\nin a + b\n:}\n[1,\n 2]\nxs ++ [2] =:= [1, 2]\n  where xs free\n";
    let printed = "2\n1.0\n\"ab\"\n'y'\n3\n[1,2]\n{xs=[1]} True\n";
    assert_eq!(script(lines).output(), printed);
}

#[test]
fn what_currys_tools_send() {
    let folder = Folder::with(&[("M.curry", "f 0 = 1\nf _ = 2\n")]);
    let mut command = folder.command(COMPILER);
    let options = "-n -q :set -interactive :set printdepth 0 :set -free :set +echo :compile M";
    let outcome = run_with_input(
        command.args(options.split(' ')),
        ":show\nf 1\n:sh Text.Show",
    );
    let printed = "M> :show\nf 0 = 1\nf _ = 2\nM> f 1\n2\nM> :sh Text.Show\n-- The Prelude's";
    assert!(outcome.output().starts_with(printed));
    let outcome = run(folder
        .command(COMPILER)
        .args(["--quiet", ":compile", "Absent", ":quit"]));
    assert_mentions(&outcome.error(), &["`Absent`"]);
}

#[test]
fn info_shows_the_comments_of_the_library_and_of_prose() {
    let folder = Folder::with(&[("L.lcurry", "Of one.\n\n> one :: Int\n> one = 1\n")]);
    let lines = ":l L\n:i one\n:i head\n:i Just\n:i mod\n:i Data.Char";
    let said = [
        "-- Of one.\n",
        "fails on the empty list",
        "there is this one",
        "sign of the divisor",
        "-- Classes of characters",
    ];
    assert_mentions(&script_in(&folder, lines).output(), &said);
}

struct Terminal(PtySession, #[allow(dead_code)] Folder);

impl Terminal {
    fn open(arguments: &[&str]) -> Terminal {
        let folder = Folder::new();
        let mut command = folder.command(COMPILER);
        command
            .args(arguments)
            .env("TERM", "xterm")
            .env("NO_COLOR", "1");
        let mut terminal = Terminal(spawn_command(command, Some(120_000)).unwrap(), folder);
        terminal.0.exp_string("Prelude> ").unwrap();
        terminal
    }

    /// Returns what is written before the last of the texts that are awaited.
    fn keys(&mut self, keys: &str, awaited: &[&str]) -> String {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        String::from_iter(awaited.iter().map(|it| self.0.exp_string(it).unwrap()))
    }

    /// Types a line, and waits for the answers and then the prompt.
    fn line(&mut self, line: &str, answers: &[&str]) -> String {
        self.keys(
            &format!("{line}\r"),
            &[&["\n"], answers, &["Prelude> "]].concat(),
        )
    }

    fn unfinished(&mut self, line: &str) {
        self.keys(&format!("{line}\r"), &["\n", "Prelude| "]);
    }
}

#[test]
fn on_a_terminal_rules_and_signatures_come_line_by_line() {
    let mut terminal = Terminal::open(&["--repl"]);
    terminal.line("f 0 = 10", &[]);
    terminal.line("f n = 20", &["overlap", "`f` now has 2 rules"]);
    terminal.line("f 0 + 1", &["11", "21"]);
    terminal.line("g :: Int -> Int", &["waits for the rules of `g`"]);
    terminal.line("g 1", &["no rules yet"]);
    terminal.line("g 0 = absent", &["unknown name"]);
    terminal.unfinished("g n");
    terminal.unfinished("  | n > 0 = twice");
    terminal.unfinished("  where twice = 2 * n");
    terminal.line("", &[]);
    terminal.line(":t g", &["Int -> Int"]);
    // It is an expression, and then turns out to be a signature.
    terminal.line("g :: Int -> Int", &["<function>"]);
    terminal.line("g n = n * 111", &[]);
    terminal.line("a % b = g (a - b)", &[]);
    terminal.line("infixl 1 %", &[]);
    terminal.line("5 % 1 + 1", &["333"]);
    terminal.line(":t g", &["Int -> Int"]);
    terminal.line("data T = T", &[]);
    terminal.unfinished("  deriving Eq");
    terminal.line("T == T", &["True"]);
}

#[test]
fn on_a_terminal_a_block_is_ended_or_given_up() {
    let mut terminal = Terminal::open(&["--repl"]);
    for line in [":{", "x = y + 1", "", "y = 41"] {
        terminal.unfinished(line);
    }
    terminal.line(":}", &[]);
    for lines in [&[":{", "x = 0"][..], &["x ="]] {
        lines.iter().for_each(|it| terminal.unfinished(it));
        terminal.keys("\x03", &["Prelude> "]);
    }
    terminal.unfinished("(x +");
    terminal.line("100)", &["142"]);
}

#[test]
fn on_a_terminal_a_program_is_pasted() {
    let mut terminal = Terminal::open(&["--repl"]);
    let pasted = format!("\x1b[200~{}main\r\x1b[201~\r", PROGRAM.replace('\n', "\r"));
    let written = terminal.keys(&pasted, &[PRINTED, "> "]);
    assert!(!written.contains("error"), "{written}");
}

/// Such a terminal gives the lines one by one, so each declaration may use only those before it.
#[test]
fn on_a_terminal_that_does_not_mark_what_is_pasted() {
    let text = "data T = A\n\t| B\n  deriving Show\n\n-- A comment\nf :: T -> Int\nf t\n\t| isA t = 1\n\
                \t| otherwise = 2\n  where\n    isA A = True\n    isA B = False\nmain = do\n\tprint A\n\
                \tprint (f B + 770)\nmain\n";
    for option in ["--repl", "--noreadline"] {
        let mut terminal = Terminal::open(&[option]);
        let written = terminal.keys(&text.replace('\n', "\r"), &["772"]);
        assert!(!written.contains("error"), "{written}");
    }
}
