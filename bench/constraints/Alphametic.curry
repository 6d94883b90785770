-- The number of solutions of DONALD + GERALD = ROBERT in base 14.
module Alphametic where

import CLP.FD

main :: Int
main = length $ solveFDAll [] letters $
    allDifferent letters /\ d ># 0 /\ g ># 0
      /\ word [d, o, n, a, l, d] + word [g, e, r, a, l, d] =# word [r, o, b, e, r, t]
  where
    letters@[d, o, n, a, l, g, e, r, b, t] = take 10 (domain 0 13)
    word = foldl (\front digit -> 14 * front + digit) 0
