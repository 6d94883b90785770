-- The length of the shortest ruler with eight marks whose distances all differ.
module Golomb where

import CLP.FD
import Data.List (last, tails)

main :: Int
main = last $ solveFDOne [Minimize size] marks $
    head marks =# 0 /\ fd size =# last marks /\ andC (zipWith (=#) distances pairs)
      /\ allDifferent distances /\ head distances <# last distances
  where
    size free
    marks     = take 8 (domain 0 64)
    pairs     = [far - near | near : later <- tails marks, far <- later]
    distances = take (length pairs) (domain 1 64)
