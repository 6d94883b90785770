-- The numbers game of Countdown: combine some of six numbers to make a target.
-- A project of several modules, built by the Makefile beside it.
module Main (main) where

import Control.Search.SetFunctions (isEmpty, selectValue, set2)
import System.Environment (getArgs)

import Countdown.Solver (solution)
import Countdown.Sum (pretty)

main :: IO ()
main = do
  arguments <- getArgs
  case map read arguments of
    target : numbers -> solve target numbers
    [] -> solve 765 [1, 3, 7, 10, 25, 50]

solve :: Int -> [Int] -> IO ()
solve target numbers
  | isEmpty sums = putStrLn ("No sum makes " ++ show target)
  | otherwise = putStrLn (pretty (selectValue sums) ++ " = " ++ show target)
  where sums = set2 solution target numbers
