-- The number of magic squares of four by four, but for turning and mirroring.
module MagicSquare where

import CLP.FD

main :: Int
main = length $ solveFDAll [FirstFail] cells $
    allDifferent cells /\ allC (\line -> sum line Equ 34) lines'
      /\ a <# d /\ a <# m /\ a <# p /\ d <# m
  where
    cells@[a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = take 16 (domain 1 16)
    lines' = [ [a, b, c, d], [e, f, g, h], [i, j, k, l], [m, n, o, p], [a, f, k, p]
             , [a, e, i, m], [b, f, j, n], [c, g, k, o], [d, h, l, p], [d, g, j, m] ]
