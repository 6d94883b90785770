-- The ways to pay an amount: a search small enough to draw with `+RTS --search-tree`.
module Coins where

-- Either use the first kind of coin once more, or have done with it.
pay :: Int -> [Int] -> [Int]
pay amount coins
  | amount == 0 = []
  | amount > 0  = case coins of
      coin : others -> (coin : pay (amount - coin) coins) ? pay amount others

main :: [Int]
main = pay 6 [3, 2]
