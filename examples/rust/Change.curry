-- The ways to pay an amount with coins.
module Change (Stack (..), pay) where

-- Some coins of one value.
data Stack = Stack { coin :: Int, count :: Int }

-- Each way to pay the amount with coins of these values.
pay :: Int -> [Int] -> [Stack]
pay amount [] | amount == 0 = []
pay amount (value : values)
  | value <= 0 = error ("no coin is worth " ++ show value)
  | taken == 0 = pay amount values
  | otherwise  = Stack value taken : pay (amount - taken * value) values
  where taken = anyOf [0 .. amount `div` value]
