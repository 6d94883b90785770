-- A functional pattern of the user's own non-deterministic functions, which find a redex anywhere in an expression.
module Subterms where

data Expr = Lit Int | Var Int | Add Expr Expr | Mul Expr Expr

containing :: Expr -> Expr
containing e = e
containing e = Add (containing e) _ ? Add _ (containing e)
containing e = Mul (containing e) _ ? Mul _ (containing e)

sameAs :: Expr -> Expr
sameAs e = Add (Lit 0) e ? Add e (Lit 0) ? Mul (Lit 1) e ? Mul e (Lit 1)

padded :: Expr -> Int
padded (containing (sameAs (Var n))) = n

grow :: Int -> Int -> Expr
grow depth seed
  | depth == 0 = if even seed then Lit (seed `mod` 7) else Var seed
  | otherwise  = (if seed `mod` 3 == 0 then Mul else Add) (below 75) (below 171)
  where below factor = grow (depth - 1) ((seed * factor + 74) `mod` 65537)

main :: Int
main | n `mod` 1000 == 1 = n where n = padded (grow 9 (anyOf [1 .. 1000]))
