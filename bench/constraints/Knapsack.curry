-- The most that a sack of twenty things can be worth. A flag says that a thing is left out.
module Knapsack where

import CLP.FD

weights, values :: [Int]
weights = [23, 31, 29, 44, 53, 38, 63, 85, 89, 82, 17, 41, 58, 36, 72, 27, 49, 66, 19, 77]
values  = [92, 57, 49, 68, 60, 43, 67, 84, 87, 72, 30, 55, 64, 51, 80, 33, 58, 71, 26, 90]

main :: Int
main = solveFD [Minimize loss] flags model `seq` foldr (+) 0 values - loss
  where
    loss free
    flags = take 20 (domain 0 1)
    model = scalarProduct (map fd weights) flags Geq 500
              /\ scalarProduct (map fd values) flags Equ (fd loss)
