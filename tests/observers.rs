//! What a program says about a missing value, and builds with `--trace` and `--profile`.

mod common;

use common::{Folder, Outcome, assert_mentions, run};

const PARTS: &str = "\
module Parts where
data T = A | B deriving Eq
only :: T -> Int
only A = 1
class Sized a where size :: a -> Int
instance Sized T where size A = 1
lastOf :: Data a => [a] -> a
lastOf (_ ++ [x]) = x
below :: Int -> [Int] -> Int
below n xs | n > 0 = 1 + below (n - 1) xs
";

const GOALS: &str = "\
import Control.Search.SetFunctions
import Parts
import System.Environment
pick :: String -> Int
pick name = case name of
  \"rule\" -> 1 + only (if null name then A else B)
  \"method\" -> size B
  \"library\" -> head (drop 9 (map ord name))
  \"equation\" -> name =:= \"x\" &> 1
  \"pattern\" -> lastOf (drop 9 (map ord name))
  \"read\" -> read name
  \"waits\" -> length name * unknown
  \"error\" -> divide (length name) 0
  \"deep\" -> let xs = length name : xs in head xs `seq` below 100000 xs
  \"search\" -> let n = anyOf [1 .. 9] in if n > 3 then only B else below 0 [n]
  \"set\" -> length (sortValues (set1 only B))
divide :: Int -> Int -> Int
divide a b = a `div` b
main :: IO ()
main = getArgs >>= \\[name] -> print $! pick name
";

fn built(code: &str, flags: &str) -> Folder {
    let folder = Folder::with(&[("Parts.curry", PARTS), ("Goals.curry", code)]);
    let line = format!("Goals.curry {flags} -o goals");
    folder.sprite(&line).output();
    folder
}

fn goal(folder: &Folder, arguments: &[&str]) -> Outcome {
    run(folder.command(folder.path("goals")).args(arguments))
}

#[test]
fn every_build_names_the_last_failure() {
    for level in ["-O0", "-O3"] {
        let folder = built(GOALS, level);
        for (name, reason) in [
            ("rule", "the last failure was in Parts.only\n"),
            ("method", "was in Parts.size (for T)\n"),
            ("library", "was in Prelude.head\n"),
            ("pattern", "was in Prelude.=:<=\n"),
            ("read", "Prelude.read, which could not parse \"read\"\n"),
            (
                "waits",
                "suspended on an unbound variable\n  it waits in Prelude.*\n",
            ),
        ] {
            let outcome = goal(&folder, &[name]);
            assert_eq!(outcome.status, Some(2), "{outcome}");
            assert_mentions(&outcome.stderr, &["no value", reason, "--trace"]);
        }
    }
}

#[test]
fn a_trace_shows_the_calls() {
    for level in ["-O0", "-O3"] {
        let folder = built(GOALS, &format!("{level} --trace"));
        for (name, status, parts) in [
            (
                "rule",
                2,
                &[
                    "Parts.curry:4 only B",
                    "Goals.curry:5 pick \"rule\"",
                    "Goals.curry:20 main",
                ][..],
            ),
            ("equation", 2, &["was in Prelude.=:=", "pick \"equation\""]),
            ("waits", 2, &["suspended in Prelude.*", "pick \"waits\""]),
            (
                "error",
                1,
                &["division by zero", " div 5 0", "Goals.curry:18 divide 5 0"],
            ),
            ("deep", 2, &["below 0 [4,4,4,", " ... ", "pick \"deep\""]),
            (
                "search",
                2,
                &["9 failures, by function: 6 Parts.only 3 Parts.below"],
            ),
            ("set", 0, &["1 encapsulated search had no value", "only B"]),
        ] {
            let outcome = goal(&folder, &[name]);
            assert_eq!(outcome.status, Some(status), "{outcome}");
            assert!(outcome.stderr.len() < 2000, "{outcome}");
            let words = Vec::from_iter(outcome.stderr.split_whitespace());
            assert_mentions(&words.join(" "), parts);
        }
    }
}

const ACTIONS: &str = r#"
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import System.Environment
amount :: Int -> String
amount 0 = "none"
amount _ = "some"
coin :: Int
coin = 0 ? 1
digit :: Int -> Int
digit n = anyOf [n .. 9]
data Colour = Red | Green | Blue
shade :: Colour -> String
shade Red = "warm"
shade Green = "calm"
shade Blue = "cold"
isRed :: Colour -> Bool
isRed Red = True
pairUp :: Int -> [Int]
pairUp n = [n, n + 1 ? n + 2]
settled :: Int -> Int
settled n | k == 2 = k where k = 1 ? n ? 3
slow :: Int -> Int
slow n = (n ? n + 1) + foldr (+) 0 [1 .. 300000]
spread :: Int -> Int
spread n = if n == 0 then 0 else (failed ? 1) + spread (n - 1)
main :: IO ()
main = getArgs >>= \[name] -> let n = length name in case name of
  "rules" -> putStrLn (amount (n - 5))
  "choice" -> print (n + coin)
  "library" -> print (digit n)
  "narrowing" -> let c free in putStrLn (shade c)
  "early" -> let xs = pairUp n in print (length xs) >> print (settled 2) >> print xs
  "argument" -> print (sortValues (set1 amount coin))
  "variable" -> let c free in print (isEmpty (set1 isRed c))
  "before" -> print (settled 2 + coin)
  "after" -> print (coin + settled 2 + spread 2000)
  "turns" -> print (slow n + settled 2)
  "caught" -> (print coin `catch` \e -> putStrLn (show e)) >> error "later"
"#;

#[test]
fn non_determinism_in_io_names_the_function_that_chose() {
    for flags in ["-O0", "-O3", "--trace"] {
        let folder = built(ACTIONS, flags);
        for (name, culprit) in [
            ("rules", "Goals.amount made a choice"),
            ("choice", "Goals.coin made a choice"),
            ("library", "Prelude.anyOf made a choice for Goals.digit"),
            ("narrowing", "Goals.shade narrowed a free variable"),
            ("early", "Goals.pairUp made a choice"),
            ("argument", "Goals.coin made a choice"),
            ("variable", "Goals.isRed narrowed a free variable"),
            ("before", "Goals.coin made a choice"),
            ("after", "Goals.coin made a choice"),
            ("turns", "Goals.slow made a choice"),
        ] {
            let message = format!("an IO action is not deterministic: {culprit}\n");
            for options in [["--search", "fair"], ["--search", "bfs"], ["--slice", "50"]] {
                let outcome = goal(&folder, &[&[name, "+RTS"], &options[..]].concat());
                assert_eq!(outcome.status, Some(1), "{flags} {name}\n{outcome}");
                assert_mentions(&outcome.stderr, &[&message]);
            }
        }
        let caught = goal(&folder, &["caught"]);
        assert_mentions(&caught.stdout, &["Goals.coin made a choice"]);
        assert!(!caught.stderr.contains("choice"), "{caught}");
    }
}

#[test]
fn a_trace_shows_the_calls_that_led_to_the_choice() {
    let folder = built(ACTIONS, "--trace");
    for (name, innermost) in [
        ("rules", "amount 0"),
        ("library", "digit 7"),
        ("narrowing", "shade Green"),
        ("early", "pairUp 5"),
        ("argument", "coin"),
    ] {
        let stderr = goal(&folder, &[name]).stderr;
        let (_, calls) = stderr
            .split_once("the calls that led to the choice:\n")
            .unwrap_or_else(|| panic!("{stderr}"));
        let own = Vec::from_iter(calls.lines().filter(|it| it.contains("Goals.curry")));
        assert!(
            own.len() == 3 && own[0].ends_with(innermost) && own[2].ends_with("main"),
            "{stderr}"
        );
    }
}

#[test]
fn a_profile_counts_by_function_and_writes_stacks() {
    let code = "\
digit :: Int -> Int
digit n = n ? n + 1
wanted :: Int -> Bool
wanted 3 = True
build :: Int -> [Int]
build n = if n == 0 then [] else n : build (n - 1)
main :: Int
main | wanted (digit (digit 1)) = length (reverse (build 200000))
";
    for level in ["-O0", "-O3"] {
        let folder = built(code, &format!("{level} --profile"));
        let outcome = goal(&folder, &[]);
        assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "200000\n"));
        let counts = |function: &str| {
            let row = outcome.stderr.lines().find(|it| it.contains(function));
            let cells = row.expect(function).split_whitespace().skip(3).take(4);
            Vec::from_iter(cells.map(|it| it.parse::<u64>().unwrap()))
        };
        let [digit, wanted, build] = ["Goals.digit", "Goals.wanted", "Goals.build"].map(counts);
        assert_eq!((digit[0], digit[2]), (2, 2), "{outcome}");
        assert_eq!((wanted[0], wanted[3]), (4, 3), "{outcome}");
        assert!(build[0] == 200_001 && build[1] > 200_000 * 16, "{outcome}");
        let stacks = folder.read("goals.folded");
        assert_mentions(&stacks, &["Goals.main;Goals.build "]);
        let weight = |line: &str| line.rsplit_once(' ').unwrap().1.parse::<u64>().is_ok();
        assert!(stacks.lines().all(weight), "{stacks}");
        let lost = goal(&folder, &["+RTS", "--folded", "absent/stacks"]);
        assert_mentions(&lost.stderr, &["absent/stacks"]);
    }
}

#[test]
fn a_build_has_one_observer() {
    let folder = Folder::with(&[("Parts.curry", PARTS)]);
    let message = folder.sprite("Parts.curry --trace --profile").error();
    assert_mentions(&message, &["a build of their own"]);
}
