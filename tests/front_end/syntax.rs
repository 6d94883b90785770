//! The lexer, the layout rule and the parser.

use crate::harness::{assert_accepted, refused};

refused! {
    tokens: r#"
f = "open

f = 'ab'

f = "\q"

f = '\1114112'

f = "a\  b"

f = 1 {- open {- nested -}

f = 1 ¤ 2
"#;
    grammar: "
f x = (x + 1
g = 2

f x = if x then 1

f x = case x of
    True -> 1
  False -> 0

f = let x = 1

f = do x <- getLine

f type = 1

f = [1, 2,]

infixl 10 +++

newtype N = N Int Int

data T = deriving Eq

f = 1
import Data.List

f = 1
{-# LANGUAGE CPP #-}

f = 1 where data T = T

class C a where
  data T
";
    conditionals: "
{-# LANGUAGE CPP #-}
#ifdef NAME
f = 1

{-# LANGUAGE CPP #-}
#endif

{-# LANGUAGE CPP #-}
#if (
#endif
";
    each_declaration_has_its_own_error: "
f x = (x,
g :: Int ->
h = [1 ..
k :: Bool
k = 'k'
uses = (f 1, h)
";
}

#[test]
fn layout() {
    assert_accepted(
        "
f = let { a = 1; b = 2 } in a + b

f = let a = 1; b = 2 in (case a of 1 -> b) + 1

f x = [y | let y = x, True]

f x = do
  if x
    then return ()
    else return ()

f x = x where

f x = case x of
  _ -> y
 where y = x

module M where { f = 1; g = 2 }

f x = y\n\twhere\n\ty = z\n        z = x

class C a where
instance C Int where
",
    );
}

#[test]
fn literals_and_operators() {
    assert_accepted(
        r#"
f = (0x1F, 0o17, 0b101, 1e3, 1.5e-3, '\'', '\DEL', '\^A', "\1234\&5\SOH", "a\   \b")

f x = (-x, (subtract 1), (`div` 2), (2 `div`), (,) 1, (,,), (Prelude.+ 1))
  where subtract a b = b - a

f = 1 --> two dashes always start a comment

größe :: Int
größe = 1
"#,
    );
}
