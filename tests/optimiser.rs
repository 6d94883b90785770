//! What each pass does, and where it must do nothing. A goal that is a function keeps its arguments
//! unknown.

mod common;

use common::{COMPILER, Folder, command, run};

fn dump(source: &str, flags: &[&str]) -> String {
    let folder = Folder::with(&[("M.curry", source)]);
    let output = run(command(COMPILER).arg(folder.path("M.curry")).args(flags)).output();
    format!("{}\n\n----\n\n{output}", source.trim())
}

macro_rules! snapshots {
    ($flags:expr; $($name:ident: $source:expr,)*) => {$(
        #[test]
        fn $name() {
            let text = dump($source, &$flags);
            insta::with_settings!({omit_expression => true}, { insta::assert_snapshot!(text) });
        }
    )*};
}

snapshots! {
    ["--dump", "core"];

    lowering_builds_thunks_and_cycles: "
main = f
f x = let xs = x : ys; ys = map not xs in xs ? []",

    lowering_fits_calls_to_arities: "
main = (Just, g id True)
g f = f",
}

snapshots! {
    ["--dump", "optimise"];

    inlining_gives_case_of_case: "
main = f
f a b = if not (a && b) then 'x' else 'y'",

    inlining_does_not_copy_a_choice: "
main = twice (True ? False)
twice x = (x, x)",

    equations_with_a_known_term_are_compiled: "
main = (f, g)
f xs | xs =:= True : ys = ys where ys free
g :: [Bool] -> [Bool]
g xs | ys =:= xs = ys where ys free",

    a_call_in_an_equation_needs_no_thunk: "
main = (f, g)
f, g :: [Bool] -> [Bool] -> Bool
f xs ys = reverse xs =:= ys
g xs ys = dropWhile not xs =:= True : zs && ys =:= zs where zs free",

    a_variable_that_occurs_twice_is_not_fresh: "
main = f
f :: (Bool, Bool) -> Bool
f p | p =:= (x, x) = x where x free",

    guards_that_exclude_each_other_make_no_choice: "
main = (larger, factorial, split)
larger :: Int -> Int -> Int
larger x y | x >= y = x
larger x y | y > x = y
factorial :: Int -> Int
factorial 0 = 1
factorial n | n > 0 = n * factorial (n - 1)
split p x | p x = Left x
split p x | not (p x) = Right x",

    guards_that_overlap_share_their_forces: "
main = larger
larger :: Int -> Int -> Int
larger x y | x >= y = x
larger x y | x <= y = y",

    rules_that_do_not_start_alike_stay: "
main = (f, g)
f :: Int -> Int -> Int
f x _ | x > 0 = x
f _ y | y > 0 = y
g :: Int -> Int
g n = n ? n + 1",

    a_functional_pattern_is_compiled: "
main = f
f :: [Bool] -> ([Bool], Bool)
f (xs ++ x : _) = (xs, x)",

    a_pattern_with_one_value_makes_no_choice: "
main = f
f :: [Bool] -> Bool
f (_ ++ [x]) = x",

    a_pattern_that_grows_is_left_to_the_runtime: "
main = f
f :: [Bool] -> [Bool]
f (xs ++ xs) = xs",

    a_test_moves_into_its_generator: "
main = f
f :: Int -> Int
f n | a + b == n = a where { a = from 1; b = 1 ? 2 ? 3 ? 4 }
from :: Int -> Int
from n = n ? from (n + 1)",

    a_generator_whose_work_tasks_can_share_takes_no_test: "
main = (f, lengths)
f xss | n > 3 = n where n = lengths xss
lengths :: [[Bool]] -> Int
lengths (xs : xss) = length xs ? lengths xss",

    a_set_without_choices_is_a_call: "
import Control.Search.SetFunctions
main = f
f :: Maybe Int -> Int
f m = let s = set1 positive m in if isEmpty s then 0 else selectValue s
positive :: Maybe Int -> Int
positive (Just n) | n > 0 = n",

    a_set_that_can_fail_out_of_view_is_only_lightened: "
import Control.Search.SetFunctions
main = (\\m -> isEmpty (set1 f m), \\m -> selectValue (set1 f m), \\m -> set1 f m)
f :: Maybe [Bool] -> [Bool]
f (Just xs) = [head xs]",

    a_predicate_in_a_guard_fails_for_false: "
main = (f, small)
f n | small n = n
small :: Int -> Bool
small n = n < 9 && (n == 0 ? small (n - 1))",

    a_sum_is_accumulated: "
main = size
size []       = 0 :: Int
size (_ : xs) = 1 + size xs",

    what_is_evaluated_after_the_call_is_not_accumulated: "
main = total
total []       = 0 :: Int
total (x : xs) = total xs + x",

    equal_calls_are_not_merged: "
main = (coin, coin)
coin = True ? False",

    constants_are_folded: "
main :: (Int, Float, Char, Int)
main = (2 * 3 + 7 `div` 2, 1.5 * 2.0, chr (ord 'a' + 1), 4294967296 * 4294967296)",

    division_by_zero_is_not_folded: "
main :: Int
main = 1 `div` 0",

    thunks_sink_into_their_branch: "
main = f
f c xs = let n = reverse xs in if c then n else []",

    a_case_falls_through_by_a_jump: "
main = (f, g)
f, g :: Int -> Ordering -> Int
f n o = case o of
  EQ -> 0
  _  -> if n > 9 then f (n - 2) o else f (n + 3) LT
g n o = 1 + case o of
  EQ -> 0
  _  -> if n > 9 then g (n - 2) o else g (n + 3) LT",

    a_thunk_that_is_also_stored_is_no_join_point: "
main = f
f :: Int -> Ordering -> [Int]
f n o = let rest = if n > 9 then f (n - 2) o else f (n + 3) LT in case o of
  EQ -> 0 : rest
  _  -> rest",

    a_thunk_on_values_is_run_at_once: "
main = \\xs -> f 0 0 xs
f :: Int -> Int -> [Int] -> Int
f _    top []       = top
f size top (_ : xs) = f (size + 1) (max size top) xs",

    a_thunk_that_may_fail_or_grow_stays_lazy: "
main = (\\xs -> f 0 2 xs, g)
f, g :: Int -> Int -> [Int] -> Bool
f a b xs = case xs of { [] -> a > b; _ : ys -> f (a `div` b) (b * b) ys }
g a b xs = case xs of { [] -> null xs || a > b; _ : ys -> g (a + 1) b ys }",

    a_record_is_passed_as_its_fields: "
main = walk
walk :: Int -> (Int, [Int]) -> [Int]
walk n (a, bs) = if n == 0 then bs else walk (n - 1) (n, a : bs)",

    nested_results_come_back_as_one_tuple: "
main = \\n -> case f n of ((a, b), c) -> a + b + c
f :: Int -> ((Int, Int), Int)
f n = if n == 0 then ((0, 1), 2) else case f (n - 1) of ((a, b), c) -> ((b, c), a)",

    an_inner_result_that_is_lazy_stays_whole: "
main = \\n -> case f n of ((a, b), c) -> a + b + c
f :: Int -> ((Int, Int), Int)
f n = if n == 0 then (failed, 2) else case f (n - 1) of (_, c) -> ((n, c), n)",

    a_record_that_is_kept_or_may_be_free_stays_whole: "
main = (f, let p free in g p)
f :: Int -> (Int, Int) -> [(Int, Int)]
f n p@(a, b) = if n == 0 then [] else p : f (n - 1) (b, a)
g :: (Int, Int) -> Int -> Int
g p n = p `seq` if n == 0 then 0 else case p of (a, b) -> a + g (b, a) (n - 1)",

    shared_work_stays_before_a_fork: "
main = f
f :: [Int] -> Int
f xs = let n = length xs in pick 3 + n
pick :: Int -> Int
pick n = if n == 0 then 0 else n ? pick (n - 1)",

    shared_work_stays_before_an_unrelated_argument: "
main = (f, f (0 ? 1))
f :: Int -> [Int] -> Bool
f x xs = x == length xs",

    dictionaries_are_built_in: "
main :: [Int] -> Int
main = total
total :: Num a => [a] -> a
total [] = 0
total (x : xs) = x + total xs",

    a_method_that_chooses_is_called_each_time: "
class Coin a where
  toss :: a
instance Coin Bool where
  toss = True ? False
both :: Coin a => (a, a)
both = (toss, toss)
main :: (Bool, Bool)
main = both",

    function_arguments_are_built_in: "
main = f
f :: Int -> [Int] -> [Int]
f n xs = map (+ n) xs",

    an_accumulated_closure_is_not_built_in_for_ever: "
main = go Just
go k [] = k []
go k (x : xs) = go (\\ys -> k (x : ys)) xs",

    each_line_of_output_takes_the_world: "
main = putStrLn \"a\" >> putStrLn \"b\" >> putStrLn \"c\"",

    an_io_loop_takes_the_world: "
main = loop 3
loop :: Int -> IO ()
loop n = if n == 0 then return () else putChar 'x' >> loop (n - 1)",

    a_shared_function_keeps_its_arity: "
main = let g = h () in (g True, g False)
h _ = id ? not",

    demanded_arguments_are_evaluated_early: "
main = go
go :: Int -> Int -> Int
go n acc = if n == 0 then acc else go (n - 1) (acc * n)",

    nothing_is_evaluated_ahead_of_a_failure: "
main = go
go :: Int -> Int -> Int
go n acc | n == 0 = acc
         | n > 0  = go (n - 1) (acc * n)",

    a_search_assumes_nothing_of_recursion: "
main = go (-1) (error []) ? go 5 1
go :: Int -> Int -> Int
go n acc = if n == 0 then acc else go (n - 1) (acc * n)",

    what_meets_no_choice_is_optimised_as_without_any: "
main = (go 5 1, go 6 1, not unknown)
go :: Int -> Int -> Int
go n acc = if n == 0 then acc else go (n - 1) (acc * n)",

    a_pipeline_is_fused: "
main = f
f :: Int -> Int
f n = length (map (* 2) [1 .. n])",

    a_filter_is_fused: "
main = f
f :: [Int] -> Int
f xs = length (filter (> 0) xs)",

    constant_and_unused_parameters_go: "
main = f
f :: Bool -> Int -> Int
f b n = go b 10 n
go :: Bool -> Int -> Int -> Int
go b d n = if n < d then 1 else 1 + go b d (n `div` d)",

    a_function_value_keeps_its_parameters: "
main = (go True, go True 3)
go :: Bool -> Int -> Int
go b n = if n == 0 then 0 else 1 + go b (n - 1)",

    a_list_that_is_used_twice_is_not_fused: "
main = f
f :: Int -> Int
f n = let xs = [1 .. n] in length xs + length xs",

    recursion_on_a_new_cell_is_unrolled: "
main = f
f x ys = [x] ++ ys",

    recursion_on_a_constant_is_not_unrolled: "
main = f
f ys = \"a long constant\" ++ ys",

    base_cases_are_peeled: "
main = fib
fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)",

    a_constant_that_holds_work_is_shared: "
main = (f, f True)
f b = if b then head bits else bits !! 9
bits = map not (True : bits)",

    a_constant_that_only_builds_a_closure_is_not_shared: "
main = (f, g)
f x = twice x
g x = twice (not x)
twice = not . not",

    an_invariant_number_leaves_the_loop: "
main = f
f :: [a] -> [Int] -> [Int]
f ys xs = filter (\\x -> x > length (reverse ys)) xs",

    a_number_that_is_chosen_stays_in_the_loop: "
main = f
f :: [Int] -> [Int] -> [Int]
f ys xs = filter (\\x -> x > foldr1 (?) ys) xs",

    linear_recursion_is_not_peeled: "
main = fac
fac :: Int -> Int
fac n = if n < 2 then 1 else n * fac (n - 1)",
}

snapshots! {
    ["--dump", "prepare"];

    a_quick_loop_takes_a_lazy_record_apart: "
main = f
f :: (Int, Float) -> [Float] -> (Int, Float)
f = foldl (\\(n, s) x -> (n + 1, s + x))",

    a_quick_loop_leaves_a_fixed_record_whole: "
main = f
f :: (Int, Int) -> Int -> Int
f p n = if n > fst p then n else f p (n + snd p)",

    rules_are_tested_before_the_choice: "
main = f
f :: Int -> Int
f n | n > 0 = f (n - 1)
f 0         = 1
f n         = n",

    arithmetic_is_attempted: "
main = f
f :: Int -> Int -> Maybe Int
f a b = Just (a * b)",

    a_needed_accumulator_is_tried: "
main = f
f :: [Bool] -> [a] -> [Bool]
f acc []       = acc
f acc (_ : xs) = f (reverse acc) xs",

    an_accumulator_that_may_go_unused_is_not_tried: "
main = f
f :: [Bool] -> [a] -> Maybe [Bool]
f acc []       = Just acc
f acc (_ : xs) = f (reverse acc) xs",

    calls_are_not_attempted: "
main = f
f :: [a] -> Maybe Int
f xs = Just (length xs + 1)",
}

snapshots! {
    ["--dump", "plan"];

    forces_and_cases_share_a_point: "
main = f
f :: Maybe Int -> Maybe Int -> [Int]
f (Just x) (Just y) = if length [1 .. x] > y then [x] else []",

    a_record_that_is_taken_apart_is_lent: "
main = \\n -> case f n of (a, x) -> a > 0 && x > 0
f :: Int -> (Int, Float)
f n = if n == 0 then (0, 1) else case f (n - 1) of (a, x) -> (a + n, x / 2)",

    a_record_that_is_kept_is_not_lent: "
main = \\n -> let p = f n in p `seq` [p]
f :: Int -> (Int, Int)
f n = if n < 9 then (n, n) else f (n - 9)",

    a_float_loop_runs_on_doubles: "
main = f
f :: Float -> Int -> Float
f x n = if n == 0 then x else f (x * 0.5 + 1) (n - 1)",

    a_choice_is_refuted_and_then_tried_in_c: "
main = f
f :: Int -> Int
f n | n > 0 = f (n - 1)
f n         = n",
}

snapshots! {
    ["--dump", "c"];

    the_c_for_a_list_function: "
main = f
f :: [a] -> [a] -> [a]
f [] ys = ys
f (x : xs) ys = x : f xs ys",
}

snapshots! {
    ["--dump", "c", "-O0"];

    the_c_dispatches_by_computed_goto: "
data Colour = Red | Green | Blue
main = next
next Red = Green
next Green = Blue",
}

#[test]
fn versions_that_multiply_are_cut_off() {
    let step = |index| format!("f{} g x = f{index} (f{index} g) x\n", index + 1);
    let steps: String = (0..80).map(step).collect();
    let source =
        format!("f0 :: (Int -> Int) -> Int -> Int\nf0 g x = g x + 1\n{steps}main = f80 (+ 2)");
    let text = dump(&source, &["--dump", "optimise"]);
    let lines = text.lines().count();
    assert!(lines < 15_000, "{lines} lines");
}

/// The README builds this program.
#[test]
fn the_default_c_of_the_example_dispatches_by_computed_goto() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/Queens.curry");
    let c = run(command(COMPILER).args([example, "--dump", "c"])).output();
    let matching = c
        .split("\nstatic sp_value ")
        .filter(|it| it.contains("SP_HAS_HEAD("));
    let matching = Vec::from_iter(matching.filter(|it| it.contains("SP_POLL_ON_ENTRY")));
    assert!(!matching.is_empty(), "{c}");
    for function in matching {
        assert!(function.contains("goto *table[sp_tag("), "{function}");
    }
}

#[test]
fn only_a_real_loop_gets_a_quick_one() {
    let has_quick_loop = |rules: &str| {
        let source = format!("main = f\n{rules}");
        dump(&source, &["--dump", "c"]).contains("goto quick_")
    };
    let of_numbers = |next: &str| {
        format!("f :: Int -> Int -> Int\nf n s = if n <= 0 then s else f (n - 1) $! {next}")
    };
    assert!(has_quick_loop(&of_numbers("s + n")));
    assert!(!has_quick_loop(&of_numbers(
        "(if s < n then s + n else f (n - 2) s)"
    )));
    assert!(!has_quick_loop(
        "f :: Int -> [Int] -> [Int]\nf n (x : xs) = if x + 1 > n then f n xs else x : f n xs"
    ));
}

/// LLVM 14 miscompiles a computed goto to a label that can be reached in another way too.
#[test]
fn only_its_table_leads_to_a_label_of_a_table() {
    for program in ["examples/Lookup", "tests/programs/language/WideCase"] {
        let source = format!("{}/{program}.curry", env!("CARGO_MANIFEST_DIR"));
        let c = run(command(COMPILER).args([&source, "--dump", "c"])).output();
        let lines = Vec::from_iter(c.lines().map(str::trim));
        let mut tables = lines.iter().filter(|it| it.contains("table[] = {SP_RE"));
        assert!(tables.clone().count() > 0, "{c}");
        assert!(tables.all(|it| it.split("&&").skip(1).all(|it| it.starts_with("to_"))));
        assert!(!c.contains("goto to_") && !c.contains("SP_HOP(to_"));
        for around in lines.windows(3).filter(|it| it[1].starts_with("to_")) {
            let jumps = ["goto *table", "SP_HOP(", "SP_NEED("];
            assert!(
                jumps.iter().any(|it| around[0].starts_with(it)),
                "{around:?}"
            );
            assert!(around[2].starts_with("SP_HOP(") || around[2].starts_with("SP_FOLLOW("));
        }
    }
}
