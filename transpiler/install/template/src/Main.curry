module Main where

import Control.Search.SetFunctions
import Solver

main :: IO ()
main = mapM_ print (sortValues (set1 triangle 15))
