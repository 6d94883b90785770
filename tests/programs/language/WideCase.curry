-- A branch of a jump table that only gives a constant to the code after the case. A C compiler can
-- then decide that code's tests for this branch, and must not lose the table's way there.
-- skip: -O0: it tests what the C compiler's optimiser makes of the table
module WideCase where

data Op = A | B | C | D | E | F

twice :: Int -> Int
twice n = if n == 0 then 0 else 2 + twice (n - 1)

walk :: Int -> Int -> [Op] -> Int
walk a b []       = a + b
walk a b (o : os) = if n <= 0 then walk (b + 1) (a + 7) os else walk (n `mod` 11) (a + b) os
  where n = case o of { A -> 0; B -> twice a; C -> twice b; D -> a - b; E -> b - a; F -> a * b }

main :: Int
main = walk 3 4 (concat (replicate 5 [A, B, A, C, D, A, E, F, A]))
