-- `notEmpty` and `chooseValue` on a look-up that may fail, with a default for what it does not find.
module Tariffs where

import Control.SetFunctions
import Data.List (sum)

data Table = Empty | Entry Table Int Int Table

rate :: Table -> Int -> Int
rate (Entry left key value right) code = case compare code key of
  LT -> rate left code
  EQ -> value
  GT -> rate right code

duty :: Table -> Int -> Int
duty table code | notEmpty rates = chooseValue rates
                | otherwise      = 5
  where rates = set2 rate table code

tariffs :: Int -> Int -> Table
tariffs low high | low > high = Empty
                 | otherwise  = Entry (tariffs low (middle - 1)) (3 * middle) (middle `mod` 17) (tariffs (middle + 1) high)
  where middle = (low + high) `div` 2

main :: Int
main = sum (map (duty (tariffs 1 n)) [1 .. 2000]) where n = anyOf [300 .. 500]
