-- A parser for free: write the printer, and run it backwards.
{-# OPTIONS_FRONTEND -Wno-overlapping #-}
module Grammar where

data Formula = Digit Char | Plus Formula Formula | Times Formula Formula
  deriving Show

-- Each way to write a formula, with a rule for each production of the grammar.
formula, term, factor :: Formula -> String
formula (Plus a b) = term a ++ "+" ++ formula b
formula f          = term f
term (Times a b)   = factor a ++ "*" ++ term b
term f             = factor f
factor (Digit d)   = [d =:= anyOf ['0' .. '9'] &> d]
factor f           = "(" ++ formula f ++ ")"

-- The formula that is written as this text. Laziness stops each guess at its first wrong character.
parse :: String -> Formula
parse text | formula f =:= text = f where f free

value :: Formula -> Int
value (Digit d)   = ord d - ord '0'
value (Plus a b)  = value a + value b
value (Times a b) = value a * value b

main :: (Formula, Int)
main = (f, value f) where f = parse "2*(3+4)"
