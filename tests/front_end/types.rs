//! Inference: the errors, and the types that are found.

use std::sync::Arc;

use sprite_check::interface::Value;
use sprite_check::show::Shower;

use crate::harness::{check, each_case, refused};

refused! {
    mismatches: "
f = not 'a'

f :: Int -> String
f n = n

f x = if x then 'a' else \"b\"

f x | 'x' = x

f = ['a', True]

f x = x x

f = not True False

f :: Int -> Int
f x y = x

f 'a' = 1
f True = 2

f = do { line <- getLine; Just line }

f = [x | x <- Just 1]

f = 1 && True
";
    signatures: "
f :: a -> b
f x = x

f :: a -> Bool
f x = x == x

f x = g where
  g :: a
  g = x

f = ('a' :: a)

f :: a -> a
f x = y where y free
";
    constraints: "
data T = T
f = show T

f = show id

f s = show (read s)

f = x =:= not where x free

f :: Monad m => m (Maybe a) -> m a
f action = do { Just x <- action; return x }

{-# LANGUAGE MultiParamTypeClasses #-}
class C a b where m :: a -> b
f x = m [x]
";
    local_variables_have_one_type: "
f = (1 : nil, 'a' : nil, \"\" : nil) where nil = []

f = x where
  x :: a
  x = unknown
";
    independent_errors_are_all_reported_once: "
import Data.List (nbu)
data T = T Itn
f :: T -> Bool
f (T n) = n + absent
g = not 'g'
h = (g, f (T 1), ord True)
";
}

/// The type of each function that the module exports.
fn types(text: &str) -> String {
    let checked = check(text).unwrap_or_else(|error| panic!("{error}"));
    let values = &checked.interface().exports.values;
    let functions = values
        .iter()
        .filter(|it| it.0.starts_with(char::is_lowercase));
    let line = |(name, value): (_, &Arc<Value>)| {
        let scheme = value.scheme();
        format!("{name} :: {}\n", Shower::of_scheme(scheme).scheme(scheme))
    };
    functions.map(line).collect()
}

#[test]
fn inferred() {
    let cases = "
compose f g x = f (g x)
same x y = x == y && x < y
average xs = foldr (+) 0 xs / fromInt (length xs)
both m = m >>= \\x -> return (x, x)

isEven 0 = True
isEven n = isOdd (n - 1)
isOdd n = n /= 0 && isEven (n - 1)

lastOf (_ ++ [x]) = x
twice x x = x
anything = x where x free
pair = let same x = x in (same 1, same 'a')

shown = show (2 ^ 3)
half = show (1 / 2)
isOne 1 = True

data Nested a = Flat a | Nest (Nested [a])
depth :: Nested a -> Int
depth (Flat _) = 0
depth (Nest n) = 1 + depth n

data R a = R { one :: a, other :: Int }
change r = r { one = 'c' }

{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleContexts #-}
class Convert a b | a -> b where convert :: a -> b
instance Convert Bool Int where convert _ = 0
known = convert True
open = convert 'a'
";
    insta::assert_snapshot!(each_case(cases, types));
}
