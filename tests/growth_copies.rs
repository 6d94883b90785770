//! A search on a copy costs what it reads, and a value leaves a set without the table that it is
//! part of being copied. Each case makes n searches of a table of n entries, so walking the table at
//! each would be quadratic.

mod common;

use std::sync::LazyLock;

use common::growth::Cases;

const SOURCE: &str = r#"
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.AllValues (getOneValue)
import Control.Search.SearchTree (allValuesDFS, someSearchTree)
import Control.Search.SetFunctions
import Control.Search.Unsafe
import Data.Global
import System.Environment (getArgs)
import System.IO.Unsafe (unsafePerformIO)

data Tree a = Leaf | Node (Tree a) Int a (Tree a)

build :: (Int -> a) -> Int -> Int -> Tree a
build entry lo hi
  | lo > hi   = Leaf
  | otherwise = let m = (lo + hi) `div` 2
                in Node (build entry lo (m - 1)) m (entry m) (build entry (m + 1) hi)

insert :: Int -> Tree Int -> Tree Int
insert k Leaf = Node Leaf k k Leaf
insert k (Node l m x r) | k < m     = Node (insert k l) m x r
                        | otherwise = Node l m x (insert k r)

keys :: Tree a -> [Int] -> [Int]
keys Leaf           rest = rest
keys (Node l m _ r) rest = m : keys l (keys r rest)

at :: Tree a -> Int -> a
at (Node l m x r) k = if k == m then x else at (if k < m then l else r) k

-- Evaluates the nodes of a tree, and none of its entries.
shaped :: Tree a -> Tree a
shaped tree = length (keys tree []) `seq` tree

total :: Int -> (Int -> Int) -> Int
total n f = foldl (\a k -> a + f k) 0 [1 .. n]

one :: a -> a
one x = case oneValue x of Just value -> value

-- Each search has a choice of its own, as real ones do.
lookups :: Int -> Tree Int -> Int
lookups n table = table `seq` total n (\k -> one (at table (k ? k)))

-- Each value holds the whole table.
handedOut :: (((Int, Tree a) -> (Int, Tree a)) -> (Int, Tree a) -> (Int, Tree a)) -> Int -> Tree a -> Int
handedOut search n table = table `seq` total n (\k -> fst (search id (k, table)))

inSet :: (a -> a) -> a -> a
inSet f x = selectValue (set1 f x)

onCopy :: (a -> a) -> a -> a
onCopy f x = one (f x)

data Vertex = Vertex Int [Vertex]

ring :: Int -> Tree Vertex
ring n = graph where graph = build (\k -> Vertex k [at graph (k `mod` n + 1), at graph 1]) 1 n

circle :: Int -> Tree Vertex -> Tree Vertex
circle n graph = total n (\k -> case at graph k of Vertex _ [Vertex a _, Vertex b _] -> a + b)
                   `seq` graph

kept :: GlobalT (Int, Tree Int)
kept = globalT "Cases.kept" (0, Leaf)

-- The other task may write between the two, but it writes the same table.
keep :: Tree Int -> Int -> Int
keep table k = unsafePerformIO (writeGlobalT kept (k, table) >> fmap (\(_, t) -> at t k) (readGlobalT kept))

sumOf :: String -> Int -> Int
sumOf name n = case name of
    "normal"      -> lookups n $!! plain
    "forwarded"   -> total n (at plain) `seq` lookups n plain
    "entriesLeft" -> lookups n (shaped (build (\k -> 2 * k - k) 1 n))
    "untouched"   -> lookups n plain
    "inserted"    -> let table = foldr insert Leaf (reverse (keys plain []))
                     in total n (\k -> one (at table k))
    "floats"      -> let table = shaped (build fromInt 1 n)
                     in table `seq` total n (\k -> truncate (one (at table k :: Float)))
    "functions"   -> let table = shaped (build (\k x -> x + k) 1 n)
                     in table `seq` total n (\k -> one (at table k 0))
    "choosers"    -> let table = id $!! build (\k x -> x + k ? x + k) 1 n
                     in table `seq` total n (\k -> one (at table k 0))
    "oneChoice"   -> lookups n (shaped (Node plain (n + 1) (0 ? 1) Leaf))
    "cyclic"      -> let graph = circle n (ring n)
                     in graph `seq` total n (\k -> one (case at graph k of Vertex m _ -> m))
    "deep"        -> let list = [1 .. 5 * n]
                     in length list `seq` total n (\k -> one (head list + k - 1))
    "literal"     -> let table = build (\k -> k + ord (text !! (k `mod` 9)) - ord 'a') 1 n
                     in lookups n (shaped table)
    "linked"      -> bothWays (\x -> lookups n (withEntries x))
    "bound"       -> bothWays (\x -> let v free in x `seq` v =:= build (+ x) 1 n &> lookups n v)
    "insideSet"   -> selectValue (set1 (\m -> lookups m (shaped (build id 1 m))) n)
    "isFail"      -> total n (\k -> if isFail (at plain (n + k)) then at plain k else 0)
    "allValues"   -> total n (\k -> head (allValues (at plain k)))
    "someValue"   -> total n (\k -> someValue (at plain k))
    "tree"        -> total n (\k -> head (allValuesDFS (someSearchTree (at plain k))))
    "rewriteAll"  -> total n (\k -> head (rewriteAll (at plain k)))
    "outOfCopy"   -> handedOut onCopy n plain
    "outOfSet"    -> handedOut inSet n plain
    "linkedOut"   -> bothWays (\x -> handedOut inSet n (withEntries x))
    "closuresOut" -> handedOut inSet n (build (\k -> let m = k * k in \x -> x + m) 1 n)
    "inClosure"   -> shaped plain `seq` total n (\k -> selectValue (set1 at plain) k)
    "kept"        -> bothWays (\x -> x `seq` total n (keep plain))
  where plain = build id 1 n
        -- Its nodes are the same for all tasks, and its entries are links.
        withEntries x = let table = shaped (build (+ x) 1 n) in table `seq` total n (at table) `seq` table
        -- Two tasks take turns at the work, and one then fails.
        bothWays f = let x = 0 ? 1 in x `seq` (cond (x == 0) $! f x)

text :: String
text = "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"

main :: IO ()
main = do
  [name, size] <- getArgs
  let n = read size
  case name of
    "getOneValue" -> do let table = build id 1 n
                        values <- mapM (getOneValue . at table) [1 .. n]
                        print (foldr (+) 0 [value | Just value <- values])
    _             -> print (sumOf name n)
"#;

/// It has the externals of `Data.Global`, which keep their values with `sp_keep`.
const PACKAGES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/programs/packages");

static BUILDS: LazyLock<[Cases; 2]> = LazyLock::new(|| {
    ["", "-O0"].map(|level| Cases::build(SOURCE, &format!("-I '{PACKAGES}' {level}")))
});

/// Large enough for many time slices, so that tasks take turns at both sizes.
const SIZE: u64 = 20_000;

#[track_caller]
fn assert_linear(cases: &[&str]) {
    for build in &*BUILDS {
        for case in cases {
            build.assert_linear(case, SIZE, |n| (n * (n + 1) / 2).to_string());
        }
    }
}

#[test]
fn an_evaluated_table_is_not_walked_again() {
    assert_linear(&["normal", "forwarded", "choosers", "cyclic", "deep"]);
}

#[test]
fn nor_is_one_with_deterministic_calls_left() {
    assert_linear(&["entriesLeft", "floats", "functions", "literal", "oneChoice"]);
}

#[test]
fn what_one_search_evaluates_serves_the_next() {
    assert_linear(&["untouched", "inserted"]);
}

#[test]
fn a_table_may_be_made_under_a_choice_or_in_a_set() {
    assert_linear(&["linked", "bound", "insideSet"]);
}

#[test]
fn every_kind_of_search_shares() {
    assert_linear(&["isFail", "allValues", "someValue", "tree"]);
    assert_linear(&["rewriteAll", "getOneValue"]);
}

#[test]
fn a_value_that_holds_a_table_leaves_without_a_copy() {
    assert_linear(&["outOfCopy", "outOfSet", "linkedOut"]);
    assert_linear(&["closuresOut", "inClosure", "kept"]);
}
