-- Tells a program of several goals, built together, which one to run.
module Selection (selected, decimal) where

import System.Environment (getEnv)
import System.IO.Unsafe (unsafePerformIO)

selected :: Int
selected = decimal (unsafePerformIO (getEnv "SPRITE_TEST_GOAL"))

-- Brings less into a program than `read` does.
decimal :: String -> Int
decimal = foldl addDigit 0
  where addDigit number digit = 10 * number + ord digit - ord '0'
