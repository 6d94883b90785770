-- Tells a program of several goals, built together, which one to run.
module Selection (selected, decimal) where

-- Unsafe IO would turn off parts of the runtime for all the goals, such as the trials of sets.
selected :: Int
selected external

-- Brings less into a program than `read` does.
decimal :: String -> Int
decimal = foldl addDigit 0
  where addDigit number digit = 10 * number + ord digit - ord '0'
