-- A deep recursion that makes no choice. As an executable it counts no steps, and in a library it must.
module Ackermann where

ackermann :: Int -> Int -> Int
ackermann m n
  | m == 0 = n + 1
  | n == 0 = ackermann (m - 1) 1
  | otherwise = ackermann (m - 1) (ackermann m (n - 1))

main :: Int
main = ackermann 3 11
