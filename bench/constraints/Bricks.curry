-- The number of bricks with whole sides whose inner diagonal is whole too, and at most 150.
module Bricks where

import CLP.FD

main :: Int
main = length $ solveFDAll [] lengths $ a * a + b * b + c * c =# d * d /\ a <=# b /\ b <=# c
  where lengths@[a, b, c, d] = take 4 (domain 1 150)
