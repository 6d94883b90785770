-- Every placement of 12 queens: a bushy tree with many values.
module Board where

import Control.Search.AllValues (getAllValues)

peaceful :: Int -> Int -> [Int] -> Bool
peaceful _      _        []           = True
peaceful column distance (other : cs) =
  column /= other && abs (column - other) /= distance && peaceful column (distance + 1) cs

fill :: Int -> Int -> [Int] -> [Int]
fill size rows placed
  | rows == 0                = placed
  | peaceful column 1 placed = fill size (rows - 1) (column : placed)
  where column = anyOf [1 .. size]

main :: [Int]
main = fill 12 12 []

large :: [Int]
large = fill 14 14 []

inSet :: IO ()
inSet = getAllValues main >>= mapM_ print
