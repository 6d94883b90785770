//! Holds the evaluator to values that were worked out from the rules of the language.

use sprite_backend::link::Format;
use sprite_formats::icurry::Name;

use crate::batch::link;
use crate::common::Folder;
use crate::evaluator::Evaluator;

const PREAMBLE: &str = "
import Control.Search.SetFunctions
coin :: Int
coin = 0 ? 1
count :: Values a -> Int
count s = foldValues (+) 0 (mapValues (const 1) s)
final :: [Int] -> Int
final (_ ++ [x]) = x
same :: (Int, Int) -> Int
same (id (x, x)) = x
digit :: Int -> Bool
digit 0 = False
digit 1 = True
";

/// A type, an expression, and its sorted values or why it has no verdict.
const CASES: &[(&str, &str, &str)] = &[
    ("Int", "coin + coin", "0 | 1 | 1 | 2"),
    ("Int", "let x = coin in x + x", "0 | 2"),
    ("Int", "const 1 (coin + failed)", "1"),
    ("[Int]", "map (id ? negate) [1, 2]", "[-1,-2] | [1,2]"),
    ("[Int]", "let xs = coin : xs in take 2 xs", "[0,0] | [1,1]"),
    (
        "(Int, Int)",
        "(div (-7) 2, 2 ^ (64 :: Int))",
        "(-4,18446744073709551616)",
    ),
    (
        "(Bool, Bool)",
        "let x free in (not x, x)",
        "(False,True) | (True,False)",
    ),
    (
        "(Bool, Int)",
        "let x free in (digit x, x)",
        "(False,0) | (True,1)",
    ),
    (
        "[Bool]",
        "let x, y, z free in (x =:= y) &> x : y : z",
        "_a:_a:_b",
    ),
    ("Bool", "let x free in x =:= True : x", ""),
    ("Int", "let x free in seq x 1 + (x :: Int)", ""),
    (
        "Int",
        "let x, y free in (y =:= x + 1 & x =:= coin) &> y",
        "1 | 2",
    ),
    ("Int", "final [failed, 2]", "2"),
    ("Int", "same (coin, 1)", "1"),
    ("Bool", "let x, y free in (x, id x) =:<= (y, True : y)", ""),
    (
        "Int",
        "let x free in seq x ((x =:<= coin) &> seq x 1)",
        "1 | 1",
    ),
    (
        "[Int]",
        "sortValues (set1 (\\x -> x + (0 ? 10)) coin)",
        "[0,10] | [1,11]",
    ),
    ("Int", "count (set1 (\\_ -> coin) coin)", "2"),
    ("Int", "count (set1 (const coin) coin)", "1 | 1"),
    ("Int", "count (set1 (+ 1) (failed :: Int))", ""),
    ("Int", "count (set1 (? True) failed)", "1"),
    ("Int", "count (set1 solve False)", "0"),
    ("Int", "count (set0 (coin + coin))", "4"),
    (
        "(Int, Bool)",
        "let x free in (count (set1 solve x), x)",
        "(0,False) | (1,True)",
    ),
    (
        "Int",
        "count (set1 (\\x -> count (set2 (?) x coin)) coin)",
        "2 | 2",
    ),
    (
        "Bool",
        "let x free in isEmpty (set1 (\\v -> (v =:= v) &> (solve v ? True)) x)",
        "depends on how much of a set is searched",
    ),
    (
        "Bool",
        "isEmpty (set1 (2 ?) coin)",
        "depends on how much of a set is searched",
    ),
    (
        "Int",
        "let x free in count (set2 (\\v w -> (ensureNotFree v &> w) & (v =:= False)) x failed)",
        "may wake one side of a conjunction from outside its set",
    ),
    (
        "Int",
        "let x free; f v w = (ensureNotFree v &> w) & (v =:= False) \
         in count (set2 (\\v w -> count (set2 f v w)) x failed)",
        "may wake one side of a conjunction from outside its set",
    ),
    (
        "Bool",
        "let x free in (x + 1, digit x) =:= (0, True)",
        "may wake one field's equation from another's",
    ),
    (
        "[Bool]",
        "let xs, ys free in groundNormalForm (xs ++ ys)",
        "runs long",
    ),
    ("Int", "1 ? div 1 0", "raises an error"),
    ("Int", "let x = x + 1 in x", "runs long"),
];

#[test]
fn the_evaluator_gives_known_values() {
    let mut source = String::from(PREAMBLE);
    for (index, (type_of, expression, _)) in CASES.iter().enumerate() {
        source += &format!("goal{index} :: {type_of}\ngoal{index} = {expression}\n");
    }
    let folder = Folder::with(&[("Known.curry", &source)]);
    folder.sprite("Known.curry -o Known.icy").output();
    let icurry = folder.read("Known.icy");
    crate::with_deep_stack(|| {
        for (index, (_, expression, expected)) in CASES.iter().enumerate() {
            let goal = format!("goal{index}");
            let program = link(&icurry, Format::ICurry, &goal);
            let verdict = Evaluator::new(&program).verdict(&Name::new("Known", &goal));
            let found = verdict.map_or_else(String::from, |verdict| verdict.values.join(" | "));
            assert_eq!(found, *expected, "{expression}");
        }
    });
}
