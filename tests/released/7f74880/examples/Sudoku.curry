-- A Sudoku, by finite-domain constraints.
module Sudoku where

import CLP.FD
import Data.List (transpose)

puzzle :: [String]
puzzle =
  [ "1....7.9.", ".3..2...8", "..96..5.."
  , "..53..9..", ".1..8...2", "6....4..."
  , "3......1.", ".4......7", "..7...3.." ]

groupsOf :: Int -> [a] -> [[a]]
groupsOf n xs = if null xs then [] else take n xs : groupsOf n (drop n xs)

sudoku :: [String] -> [Int]
sudoku clues =
    solveFD [FirstFail] cells (given /\ allC allDifferent (rows ++ transpose rows ++ boxes))
  where
    cells = take 81 (domain 1 9)
    given = andC [cell =# fd (read [clue]) | (cell, clue) <- zip cells (concat clues), clue /= '.']
    rows  = groupsOf 9 cells
    boxes = map concat (concatMap (groupsOf 3) (transpose (map (groupsOf 3) rows)))

main :: IO ()
main = putStr (unlines (map (unwords . map show) (groupsOf 9 (sudoku puzzle))))
