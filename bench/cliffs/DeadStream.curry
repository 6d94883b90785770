-- A stream that is consumed as it is made, so that next to nothing is live. Its outer tails wait long
-- enough to become old, and a minor collection then takes all that follows them to be live.
module DeadStream where

codes :: Int -> [[Int]]
codes n = if n == 0 then [[]] else [d : rest | d <- [0 .. 9], rest <- codes (n - 1)]

main :: IO ()
main = print (length (filter (\code -> head code == 7) (codes 7)))
