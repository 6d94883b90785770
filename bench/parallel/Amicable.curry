-- Amicable numbers: one long row of alternatives, each a calculation without a choice.
module Amicable where

import Control.Search.AllValues (getAllValues)
import Data.List                (sum)

aliquot :: Int -> Int
aliquot n = sum [d | d <- [1 .. n `div` 2], n `mod` d == 0]

main :: (Int, Int)
main | n < m && aliquot m == n = (n, m)
  where n = anyOf [1 .. 32000]
        m = aliquot n

inSet :: IO ()
inSet = getAllValues main >>= mapM_ print
