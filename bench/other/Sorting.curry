-- Merge sort and quicksort, overloaded: on numbers, on strings and on pairs.
module Sorting where

import Data.List (group, partition, sum)

mergeSort :: Ord a => [a] -> [a]
mergeSort = mergeAll . map (: [])
  where
    mergeAll runs = case runs of
      []    -> []
      [run] -> run
      _     -> mergeAll (pairs runs)
    pairs runs = case runs of
      a : b : rest -> merge a b : pairs rest
      _            -> runs

merge :: Ord a => [a] -> [a] -> [a]
merge []           ys = ys
merge xs@(x : xs') ys = case ys of
  []                  -> xs
  y : ys' | x <= y    -> x : merge xs' ys
          | otherwise -> y : merge xs ys'

quickSort :: Ord a => [a] -> [a]
quickSort []       = []
quickSort (x : xs) = quickSort smaller ++ x : quickSort larger
  where (smaller, larger) = partition (< x) xs

numbers :: Int -> Int -> [Int]
numbers count seed = take count (map (`div` 256) (tail (iterate step seed)))
  where step n = (n * 1103515245 + 12345) `mod` 2147483648

checksum :: [Int] -> Int
checksum xs = sum (zipWith (\place x -> place * x `mod` 1009) [1 ..] xs)

commonest :: [String] -> [(Int, String)]
commonest ws = take 2 (mergeSort [ (negate (length g), head g) | g <- group (mergeSort ws) ])

main :: IO ()
main = print
  ( checksum (mergeSort (numbers 100000 1))
  , checksum (quickSort (numbers 100000 2))
  , commonest [ show (n `mod` 9973) | n <- numbers 50000 3 ] )
