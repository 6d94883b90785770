-- The number of ways to complete a Sudoku that has too few clues.
module Sudoku where

import CLP.FD
import Data.List (transpose)

clues :: String
clues = "100007090 030020008 009600500 005300900 010080002 600004000 300000010 040000000 000000000"

groupsOf :: Int -> [a] -> [[a]]
groupsOf n xs = if null xs then [] else take n xs : groupsOf n (drop n xs)

main :: Int
main = length (solveFDAll [FirstFail] cells (given /\ allC allDifferent (rows ++ transpose rows ++ boxes)))
  where
    cells = take 81 (domain 1 9)
    given = andC [x =# fd (ord c - ord '0') | (x, c) <- zip cells (filter (/= ' ') clues), c /= '0']
    rows  = groupsOf 9 cells
    boxes = map concat (concatMap (groupsOf 3) (transpose (map (groupsOf 3) rows)))
