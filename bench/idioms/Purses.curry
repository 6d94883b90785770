-- Generate and test over the user's own recursive generators, of a number and of a list.
module Purses where

import Data.List (sum)

upTo :: Int -> Int
upTo n | n >= 0 = n ? upTo (n - 1)

someOf :: [a] -> [a]
someOf []       = []
someOf (x : xs) = x : someOf xs
someOf (_ : xs) = someOf xs

pay :: Int -> [Int] -> Int
pay price notes | change >= 0 && 7 * sevens + 3 * threes == change && sevens + threes == length given = change
  where given  = someOf notes
        change = sum given - price
        sevens = upTo 12
        threes = upTo 12

main :: Int
main = pay 100 [5, 8, 11, 14, 17, 20, 23, 26, 29, 32, 35, 38, 41, 44, 47]
