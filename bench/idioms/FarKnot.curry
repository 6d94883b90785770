-- A search that unifies, beside a cyclic `let` that makes its input.
module FarKnot where

select :: Int -> [Int] -> [Int]
select x (y : ys) | x =:= y = ys
select x (y : ys) = y : select x ys

-- Four different elements, of which two have the sum of the other two.
balance :: [Int] -> Int
balance xs | select d (select c (select b (select a xs))) =:= rest && a + b == c + d + 1 = a + b
  where a, b, c, d, rest free

fibonacci :: Int -> [Int]
fibonacci n = let fibs = 1 : 2 : zipWith (+) fibs (tail fibs) in take n fibs

main :: Int
main = balance $!! fibonacci 54
