-- A search for the walks through a graph, beside a call of `cycle` that only labels each answer.
module FarCycle where

import Data.List (cycle)

neighbour :: Int -> Int
neighbour n = (n * 2 + 1) `mod` 41 ? (n * 3 + 2) `mod` 41 ? (n + 7) `mod` 41

walk :: Int -> Int -> [Int] -> Int
walk steps here seen
  | steps == 0          = here
  | next `notElem` seen = walk (steps - 1) next (next : seen)
  where next = neighbour here

main :: Int
main | end == 20 = cycle [1, 2, 3] !! start where start = anyOf [0 .. 5]; end = walk 11 start [start]
