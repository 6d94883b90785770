-- Guards that fall through to later alternatives, in a case whose result is still to be used.
module Guards where

data Term = Number Int | Name Int | Sum Term Term | Product Term Term

cost :: Int -> Term -> Int
cost limit term = 1 + case term of
  Sum (Number a) (Number b) | a + b < limit     -> 0
  Sum (Number 0) t                              -> cost limit t
  Product (Number a) t | a == 1                 -> cost limit t
                       | a == 2 && limit > 3    -> 1
  Product (Name a) (Name b) | a == b            -> 2
  _ -> case term of
    Number n    -> if n > limit then 2 else 0
    Name n      -> n `mod` 3
    Sum s t     -> cost limit s + cost limit t
    Product s t -> 3 + cost limit s + cost (limit + 1) t

build :: Int -> Int -> Term
build depth seed
  | depth == 0        = if even next then Number (next `div` 2 `mod` 4) else Name (next `mod` 5)
  | next `mod` 3 == 0 = Product (build (depth - 1) next) (build (depth `div` 2) (next + 1))
  | otherwise         = Sum (build (depth - 1) (next + 2)) (build (depth - 1) next)
  where next = seed * 48271 `mod` 2147483647

sample :: Term
sample = build 16 1

main :: IO ()
main = print (foldl (\total limit -> total + cost (limit `mod` 8) sample) 0 [1 .. 4000])
