//! Overlapping rules, functional patterns, generators and sets, by the counts of `--stats`.

mod common;

use std::sync::LazyLock;

use common::growth::Cases;

const SOURCE: &str = r#"
import Control.Search.SetFunctions
import System.Environment (getArgs)

larger, tied :: Int -> Int -> Int
larger x y | x >= y = x
larger x y | x <  y = y
tied x y | x >= y = x
tied x y | x <= y = y

-- Looks at the start of each prefix.
cutBefore :: Int -> [Int] -> Int
cutBefore n (xs ++ y : _) | not (null xs) && y == n = head xs + y

upTo, pair :: Int -> Int
upTo n | n > 0 = n ? upTo (n - 1)
pair n | a * b == n * n = a where { a = upTo n; b = upTo n }

divisor :: Int -> Int
divisor n | n `mod` k == 0 = k where k = 2 ? 3 ? 5

run :: String -> Int -> Int
run name n = case name of
  "exclusive"   -> foldr larger 0 [1 .. n]
  "overlapping" -> foldr tied 0 [1 .. n]
  "prefixes"    -> cutBefore n [1 .. n]
  "pair"        -> pair n
  "tests"       -> length (filter (isEmpty . set1 divisor) [1 .. n])

main :: IO ()
main = do
  [name, size] <- getArgs
  print (run name (foldl (\total digit -> 10 * total + ord digit - ord '0') 0 size))
"#;

static CASES: LazyLock<Cases> = LazyLock::new(|| Cases::build(SOURCE, "-O0"));

#[test]
fn nested_calls_of_guarded_rules_are_linear() {
    for case in ["exclusive", "overlapping"] {
        CASES.assert_linear(case, 1000, |size| size.to_string());
    }
}

#[test]
fn a_prefix_costs_what_is_read_of_it() {
    CASES.assert_linear("prefixes", 2000, |size| (size + 1).to_string());
}

#[test]
fn a_candidate_that_fails_allocates_nothing() {
    let [small, large] = [30, 300].map(|size| CASES.run("pair", size, "--search dfs"));
    assert_eq!([&*small.output, &*large.output], ["30", "300"]);
    assert!(large.steps > 50 * small.steps, "{small:?}\n{large:?}");
    assert!(
        large.allocation < 10 * small.allocation,
        "{small:?}\n{large:?}"
    );
}

#[test]
fn a_set_as_a_test_opens_no_search() {
    let counts = CASES.run("tests", 30_000, "");
    assert_eq!(counts.output, "8000");
    assert!(counts.allocation < 30_000 * 400, "{counts:?}");
}
