-- Counts the placements of 9 queens: the permutations whose set of attacks is empty.
module QueensSet where

import Control.Search.SetFunctions

permutation :: [a] -> [a]
permutation []       = []
permutation (x : xs) = insert (permutation xs)
  where insert ys       = x : ys
        insert (y : ys) = y : insert ys

attack :: [Int] -> Bool
attack (_ ++ [a] ++ between ++ [b] ++ _) | abs (a - b) == length between + 1 = True

queens :: Int -> [Int]
queens size | isEmpty (set1 attack board) = board
  where board = permutation [1 .. size]

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 queens 9))
