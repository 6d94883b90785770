-- A recursive top-level constant. It takes linear time if it is shared, and quadratic time if not.
module Table where

totals :: [Int]
totals = 0 : zipWith (\total k -> (total + k) `mod` 1000003) totals [1 ..]

main :: IO ()
main = print (maximum' (take 10000 totals))
  where maximum' = foldl max 0
