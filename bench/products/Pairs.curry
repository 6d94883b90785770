-- Tuples that recursive functions return, and that their callers take apart at once.
module Pairs where

data Tree = Leaf Int | Fork Tree Tree

euclid :: Int -> Int -> (Int, Int, Int)
euclid a b
  | b == 0    = (a, 1, 0)
  | otherwise = case euclid b (a `mod` b) of (g, x, y) -> (g, y, x - a `div` b * y)

fibonacci :: Int -> (Int, Int)
fibonacci n
  | n == 0    = (0, 1)
  | even n    = (c, d)
  | otherwise = (d, (c + d) `mod` 1000003)
  where (a, b) = fibonacci (n `div` 2)
        c = a * (2 * b + 1000003 - a) `mod` 1000003
        d = (a * a + b * b) `mod` 1000003

measure :: Tree -> (Int, Int)
measure (Leaf x)          = (1, x)
measure (Fork left right) = case measure left of
  (m, s) -> case measure right of (n, t) -> (m + n, s + t)

grow :: Int -> Int -> Tree
grow depth x = if depth == 0 then Leaf x else Fork (grow (depth - 1) (2 * x)) (grow (depth - 1) (x + 1))

sumOver :: Int -> (Int -> Int) -> Int
sumOver count f = foldl (\total k -> total + f k) 0 [1 .. count]

main :: IO ()
main = print
  [ sumOver 1000000 (\k -> case euclid 1000003 k of (g, x, y) -> g + x + y)
  , sumOver 400000 (fst . fibonacci)
  , sumOver 3000 (\k -> case measure (grow 12 k) of (n, total) -> total `div` n) ]
