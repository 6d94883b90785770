-- In how many ways three fractions a/bc of nine different digits, in base 13, add up to 1.
module Fractions where

import CLP.FD

main :: Int
main = length $ solveFDAll [] digits $
    allDifferent digits /\ a * y * z + d * x * z + g * x * y =# x * y * z
      /\ a * y >=# d * x /\ d * z >=# g * y
  where
    digits@[a, b, c, d, e, f, g, h, i] = take 9 (domain 1 12)
    [x, y, z] = [13 * b + c, 13 * e + f, 13 * h + i]
