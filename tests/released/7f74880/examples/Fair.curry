-- Fair search: a value is found even if the computations beside it never end.
-- Run it with `+RTS --first 1`, since the other two go on for ever.
module Fair where

-- The first number from n on that passes a test. It runs for ever if none does.
firstFrom :: Int -> (Int -> Bool) -> Int
firstFrom n test = if test n then n else firstFrom (n + 1) test

-- The last three digits of a square are never 222 or 777, but nothing here knows that.
root :: Int -> Int
root ending = firstFrom 1 (\n -> n * n `mod` 1000 == ending)

-- A depth-first search never returns from 222. Nor does a breadth-first one, because that loop
-- makes no choice, and so is a single step of the search.
main :: Int
main = root (222 ? 444 ? 777)
