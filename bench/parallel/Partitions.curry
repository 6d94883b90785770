-- The partitions of 66 whose squares add up to 2,000: a tree that leans at every fork.
module Partitions where

import Control.Search.AllValues (getAllValues)
import Data.List                (sum)

partition :: Int -> Int -> [Int]
partition total largest
  | total == 0 = []
  | largest > 0 = (largest <= total &> largest : partition (total - largest) largest)
                ? partition total (largest - 1)

main :: [Int]
main | sum (map (\part -> part * part) parts) == 2000 = parts
  where parts = partition 66 66

inSet :: IO ()
inSet = getAllValues main >>= mapM_ print
