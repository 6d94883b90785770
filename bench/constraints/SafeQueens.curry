-- The number of ways to place eleven queens.
module SafeQueens where

import CLP.FD

safe :: [FDExpr] -> FDConstr
safe []       = true
safe (q : qs) = andC (zipWith misses (map fd [1 ..]) qs) /\ safe qs
  where misses distance other = q /=# other /\ q /=# other + distance /\ q /=# other - distance

main :: Int
main = let qs = take 11 (domain 1 11) in length (solveFDAll [FirstFail] qs (safe qs))
