-- Default rules, as Curry's preprocessor writes them out: the standard rules, or else the default if a test of their
-- left sides has no value.
module Defaults where

import Control.SetFunctions

data Token = Number Int | Plus | Minus | Open | Close

reduce :: [Token] -> [Token]
reduce ts = reduceStandard ts ? reduceDefault ts

reduceStandard :: [Token] -> [Token]
reduceStandard (Number b : Plus : Number a : ts)           = reduce (Number (a + b) : ts)
reduceStandard (Number b : Minus : Number a : ts) | a >= b = reduce (Number (a - b) : ts)
reduceStandard (Close : Number a : Open : ts)              = reduce (Number a : ts)

reduceTest :: [Token] -> ()
reduceTest (Number _ : Plus : Number _ : _)           = ()
reduceTest (Number b : Minus : Number a : _) | a >= b = ()
reduceTest (Close : Number _ : Open : _)              = ()

reduceDefault :: [Token] -> [Token]
reduceDefault ts | isEmpty (set1 reduceTest ts) = ts

parse :: [Token] -> [Token] -> Int
parse [Number n] []       = n
parse stack      (t : ts) = (parse $! reduce (t : stack)) ts

tokens :: Int -> [Token]
tokens n = if n == 0 then [Number 0] else Open : Number n : Minus : Number (n `div` 2) : Close : Plus : tokens (n - 1)

main :: Int
main = parse [] (tokens (anyOf [500 .. 900]))
