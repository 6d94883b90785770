//! Primitives whose time grows with their input charge it to the time slice, and a search is not
//! kept waiting by them. All is seen in the steps of `--stats`.

mod common;

use std::sync::LazyLock;

use common::growth::Cases;

const SOURCE: &str = r#"
import Control.Search.Unsafe (oneValue)
import System.Environment (getArgs)
import System.IO.Unsafe (compareAnyTerm, isGround, showAnyTerm)

-- It has about n limbs of 64 bits.
huge :: Int -> Int
huge n = 3 ^ (40 * n)

-- These do n operations on the way back, each of which takes as long as the number is.
sums :: Int -> Int -> (Int, Int)
sums big n | n == 0    = (big, big)
           | otherwise = case sums big (n - 1) of (a, b) -> let c = a + b in c `seq` (b, c)

matches :: Int -> Int -> Int -> Bool
matches a b n = n == 0 || (matches a b (n - 1) && a == b)

times :: Int -> (Int -> Bool) -> Bool
times n holds = all holds [1 .. n]

work :: String -> Int -> Bool
work name n = big `seq` terms `seq` case name of
    "nothing"  -> True
    "add"      -> times 100 (\k -> big + k > 0)
    "multiply" -> times 100 (\k -> (big + k) * big > 0)
    "divide"   -> times 100 (\k -> (big + k) `div` half > 0)
    "euclid"   -> times 100 (\k -> (2 * big + k) `mod` big == k)
    "show"     -> times 100 (\k -> not (null (show (big + k))))
    "compare"  -> times 100 (\k -> compareAnyTerm (terms, k) (terms, 0) == GT)
    "ground"   -> times 100 (\k -> isGround (k : terms))
    "term"     -> times 100 (\k -> not (null (showAnyTerm (k : terms))))
    "sums"     -> oneValue (fst (sums big n) < 0 ? True) == Just True
    "matches"  -> oneValue (not (matches big (big + 1 - 1) n) ? True) == Just True
  where big   = huge n
        half  = huge (n `div` 2)
        terms = id $!! [1 .. n]

main :: IO ()
main = do
  [name, size] <- getArgs
  print (work name (read size))
"#;

static BUILDS: LazyLock<[Cases; 2]> =
    LazyLock::new(|| ["", "-O0"].map(|flags| Cases::build(SOURCE, flags)));

/// Leaves out the steps that make the case's input.
fn steps(cases: &Cases, case: &str, size: u64, options: &str) -> u64 {
    let [with, without] = [case, "nothing"].map(|it| cases.run(it, size, options));
    assert_eq!(with.output, "True", "{case}");
    with.steps - without.steps
}

#[test]
fn steps_grow_as_the_time_does() {
    // Products and divisions are less than quadratic at these sizes.
    let growths = [
        ("add", 4..=11),
        ("euclid", 6..=11),
        ("multiply", 20..=60),
        ("divide", 20..=60),
        ("show", 12..=60),
        ("compare", 6..=11),
        ("ground", 6..=11),
        ("term", 6..=15),
    ];
    for (case, expected) in growths {
        let [small, large] = [300, 3000].map(|size| steps(&BUILDS[0], case, size, ""));
        let growth = large / small;
        assert!(expected.contains(&growth), "{case}: {small}, {large}");
    }
}

/// With one stack's worth of operations in a row, the first alternative would be done, and be False.
#[test]
fn additions_and_comparisons_on_the_way_back_end_with_the_slice() {
    for cases in &*BUILDS {
        for case in ["sums", "matches"] {
            let steps = steps(cases, case, 5000, "--slice 20000");
            assert!(steps < 600_000, "{case}: {steps}");
        }
    }
}
