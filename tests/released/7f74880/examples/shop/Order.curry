module Order (Line (..), total, change) where

import Stock

data Line = Line Int String

total :: [Line] -> Int
total order = sum [count * price item | Line count item <- order]
  where sum = foldr (+) 0

-- The coins that make up an amount, the largest first.
change :: Int -> [Int]
change = from 200
  where
    from largest amount
      | amount == 0                       = []
      | coin <= largest && coin <= amount = coin : from coin (amount - coin)
      where coin = anyOf [200, 50, 20]
