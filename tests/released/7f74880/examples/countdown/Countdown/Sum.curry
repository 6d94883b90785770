-- Sums of whole numbers.
module Countdown.Sum (Sum (..), Operator (..), pretty) where

data Operator = Plus | Minus | Times | Over

data Sum = Number Int | Apply Operator Sum Sum

pretty :: Sum -> String
pretty (Number number) = show number
pretty (Apply operator left right) = unwords [operand left, symbol operator, operand right]

operand :: Sum -> String
operand part = case part of
  Number _ -> pretty part
  _ -> "(" ++ pretty part ++ ")"

symbol :: Operator -> String
symbol Plus = "+"
symbol Minus = "-"
symbol Times = "*"
symbol Over = "/"
