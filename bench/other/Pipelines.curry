-- Pipelines of the Prelude's list functions and comprehensions.
module Pipelines where

import Data.List (sum)

triples :: Int -> [(Int, Int, Int)]
triples limit = [ (a, b, c) | c <- [1 .. limit], b <- [1 .. c], a <- [1 .. b], a * a + b * b == c * c ]

collatz :: Int -> Int
collatz = length . takeWhile (/= 1) . iterate step
  where step n = if even n then n `div` 2 else 3 * n + 1

digits :: Int -> [Int]
digits = map (`mod` 10) . takeWhile (> 0) . iterate (`div` 10)

pascal :: Int -> [Int]
pascal n = iterate (\row -> zipWith add (0 : row) (row ++ [0])) [1] !! n
  where add a b = (a + b) `mod` 1000003

main :: IO ()
main = print
  [ length (triples 900)
  , foldr max 0 (map collatz [1 .. 300000])
  , sum (map (\d -> d * d) (filter odd (concatMap digits [1 .. 3000000])))
  , sum (pascal 2000) ]
