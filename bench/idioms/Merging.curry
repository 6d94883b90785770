-- Rules that overlap in their patterns too: insertion in two guarded rules, and the union of sorted lists in three.
module Merging where

import Data.List (sum)

insert :: Int -> [Int] -> [Int]
insert x []                = [x]
insert x (y : ys) | x <= y = x : y : ys
insert x (y : ys) | x >  y = y : insert x ys

union :: [Int] -> [Int] -> [Int]
union []       ys                = ys
union (x : xs) []                = x : xs
union (x : xs) (y : ys) | x <  y = x : union xs (y : ys)
union (x : xs) (y : ys) | x == y = x : union xs ys
union (x : xs) (y : ys) | x >  y = y : union (x : xs) ys

draws :: Int -> Int -> [Int]
draws n seed = if n == 0 then [] else seed `mod` 50 : draws (n - 1) ((seed * 75 + 74) `mod` 65537)

main :: Int
main | sum (union (sorted i) (sorted (i + 7))) == 400 = i
  where i = anyOf [1 .. 40000]
        sorted seed = foldr insert [] (draws 8 seed)
