//! The default search order against `dfs` and `bfs`, and as its input grows, by the counts of
//! `--stats`. `make bench` has the same comparison in seconds.

mod common;

use std::sync::LazyLock;

use common::growth::{Cases, Counts};

const SOURCE: &str = r#"
import Control.Search.SetFunctions
import System.Environment (getArgs)
import System.IO.Unsafe (unsafePerformIO)

data Nat = Z | S Nat
data Term = Add Term Term | Double Term | One

from, upwards, tree :: Int -> Int
from n    = n ? from (n + 1)
upwards n = upwards (n + 1) ? n
tree n    = tree (2 * n) ? tree (2 * n + 1) ? n

downwards, bits, barren :: Int -> Int
downwards n | n > 0 = downwards (n - 1) ? n
bits depth = if depth == 0 then 0 else 2 * bits (depth - 1) + (0 ? 1)
barren n = barren (n + 1) ? barren (n + 2)

count :: Nat -> Int
count Z     = 0
count (S n) = 1 + count n

term :: Term
term = Add term term ? Double term ? One

worth :: Term -> Int
worth (Add a b)  = worth a + worth b
worth (Double a) = 2 * worth a
worth One        = 1

-- Around a ring of that size, forwards or backwards.
walk :: Int -> Int -> Int
walk size at = at ? (walk size $! (at + (1 ? -1)) `mod` size)

spin, sumTo, remainders :: Int -> Int
spin n = if n < 0 then n else spin (n + 1)
sumTo n = foldl (+) 0 [1 .. n]
remainders seed = foldl (\total k -> total + foldl (\sum x -> sum + x `mod` k) 0 table) 0 [2 .. 30]
  where table = id $!! [seed .. seed + 100000]

only :: Int -> Int -> Int
only n found | found == n = n

-- Each has the value `n`.
search :: String -> Int -> Int
search name n = case name of
  "leftRecursion" -> only n (upwards 0)
  "sharedLeft"    -> let found = upwards 0 in (0 ? 0) + only n found
  "generators"    -> let { x = from 1; y = from 1; z = from 1 } in ([x, y, z] == [n, n, n]) &> n
  "tree"          -> only n (tree 1)
  "synthesis"     -> only n (worth term)
  "cycles"        -> only n (walk (2 * n) 0)
  "narrowing"     -> let x, y free in (count x + count y == 2 * n && count y == n) &> n
  "openChoices"   -> length $## map (\i -> i ? 0) [1 .. n]
  "rightmost"     -> (bits 40 < 0 &> 0) ? (bits 8 == 255 &> n)
  "besideLoops"   -> anyOf (map spin [1 .. n] ++ [n])
  "besideTree"    -> barren 0 ? (sumTo n > 0 &> n)
  "finiteBeside"  -> (from 0 < 0 &> 0) ? only n (bits 17)
  "innerFlood"    -> selectValue (set1 (\m -> selectValue (set1 barren 0) ? (sumTo m > 0 &> m)) n)
  "finiteLeft"    -> only n (downwards n)
  "bushy"         -> only n (bits n)
  "rows"          -> let x = anyOf [1 .. n] in only n (x + anyOf [0 .. 200000] * n)
  "tables"        -> let x = anyOf [1 .. n] in (remainders x > 0) &> only n x
  _               -> failed

main :: Int
main = case unsafePerformIO getArgs of
  ['+' : name, n] -> selectValue (set2 search name (read n))
  [name, n]       -> search name (read n)
  _               -> failed
"#;

/// The levels differ in which choices are shared, and in which are made in C.
static BUILDS: LazyLock<[Cases; 2]> =
    LazyLock::new(|| ["-O0", "-O1"].map(|level| Cases::build(SOURCE, level)));

const FIRST: &str = "--first 1";

/// Calls `check` with the case at each level, at top level and inside a set.
fn everywhere(case: &str, check: impl Fn(&Cases, &str)) {
    for cases in &*BUILDS {
        check(cases, case);
        check(cases, &format!("+{case}"));
    }
}

fn assert_first_value_is_linear(case: &str, size: u64, factor: u64) {
    everywhere(case, |cases, case| {
        cases.assert_growth(case, size, FIRST, factor, |size| size.to_string());
    });
}

/// For a search whose allocation, at the smaller size, is too little to compare with.
fn assert_steps_are_linear(case: &str, size: u64) {
    everywhere(case, |cases, case| {
        let [small, large] = [size, 10 * size].map(|size| cases.run(case, size, FIRST));
        assert_eq!(large.output, (10 * size).to_string());
        assert!(
            large.steps <= 15 * small.steps,
            "{case}:\n{small:?}\n{large:?}"
        );
    });
}

/// The slack stands for the first turn, which is depth first.
fn assert_near(order: &str, case: &str, size: u64) {
    const SLACK: u64 = 20_000_000;
    everywhere(case, |cases, case| {
        let fair = cases.run(case, size, FIRST);
        let rival = cases.run(case, size, &format!("{FIRST} --search {order}"));
        assert_eq!(fair.output, size.to_string());
        assert!(
            fair.steps <= 50 * rival.steps + SLACK,
            "{case}:\n{fair:?}\n{order}: {rival:?}"
        );
    });
}

fn assert_whole_search_is_near_dfs(case: &str, size: u64) {
    for cases in &*BUILDS {
        let [fair, dfs] = ["", "--search dfs"].map(|order| cases.run(case, size, order));
        assert_eq!(fair.output, size.to_string());
        let is_near = |of: fn(&Counts) -> u64| of(&fair) <= of(&dfs) + of(&dfs) * 15 / 100;
        assert!(
            is_near(|it| it.steps) && fair.peak_heap <= 4 * dfs.peak_heap + (32 << 20),
            "{case}:\n{fair:?}\ndfs: {dfs:?}"
        );
    }
}

/// The leftmost group triples in each round, so the last round may overshoot by that much.
#[test]
fn a_left_recursion_is_linear() {
    assert_first_value_is_linear("leftRecursion", 20_000, 35);
    assert_first_value_is_linear("sharedLeft", 5_000, 35);
}

#[test]
fn a_finite_left_recursion_is_linear_in_any_order() {
    for order in ["fair", "dfs"] {
        for cases in &*BUILDS {
            let options = format!("--search {order}");
            cases.assert_growth("finiteLeft", 20_000, &options, 15, |size| size.to_string());
        }
    }
}

#[test]
fn many_open_choices_are_linear() {
    assert_first_value_is_linear("openChoices", 10_000, 35);
}

#[test]
fn loops_side_by_side_are_linear() {
    assert_steps_are_linear("besideLoops", 3);
}

#[test]
fn an_endless_tree_slows_other_work_by_a_constant() {
    assert_steps_are_linear("besideTree", 2_000_000);
    assert_steps_are_linear("innerFlood", 2_000_000);
}

#[test]
fn an_endless_tree_leaves_few_tasks_beside_other_work() {
    for case in ["besideTree", "innerFlood"] {
        everywhere(case, |cases, case| {
            let counts = cases.run(case, 20_000_000, FIRST);
            assert!(counts.peak_heap < 256 << 20, "{case}: {counts:?}");
        });
    }
}

#[test]
fn endless_searches_keep_up_with_bfs() {
    assert_near("bfs", "generators", 20);
    assert_near("bfs", "tree", 20_000);
    assert_near("bfs", "synthesis", 14);
    assert_near("bfs", "cycles", 12);
    assert_near("bfs", "narrowing", 60);
}

#[test]
fn a_shallow_value_beside_a_huge_finite_tree_keeps_up_with_bfs() {
    assert_near("bfs", "rightmost", 7);
}

#[test]
fn a_finite_tree_beside_an_endless_generator_takes_little_memory() {
    everywhere("finiteBeside", |cases, case| {
        let counts = cases.run(case, 99_999, FIRST);
        assert!(counts.longest_queue < 40_000, "{case}: {counts:?}");
    });
}

#[test]
fn finite_searches_cost_what_dfs_does() {
    assert_whole_search_is_near_dfs("bushy", 21);
    assert_whole_search_is_near_dfs("rows", 20);
    assert_whole_search_is_near_dfs("tables", 20);
}
