-- A series of 80 numbers, of which each says how often its place is among them.
module MagicSeries where

import CLP.FD

main :: Int
main = head (solveFDOne [FirstFail] xs (andC (zipWith counted places xs) /\ redundant))
  where
    size      = 80
    xs        = take size (domain 0 (size - 1))
    places    = map fd [0 .. size - 1]
    counted i = count i xs Equ
    redundant = sum xs Equ (fd size) /\ scalarProduct places xs Equ (fd size)
