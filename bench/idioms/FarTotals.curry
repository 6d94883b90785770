-- Deterministic code with lazy running totals, beside a functional pattern that only a message of complaint uses.
module FarTotals where

data Totals = Totals Int Int

tally :: Totals -> [Int] -> Totals
tally totals              []       = totals
tally (Totals evens odds) (x : xs) | even x    = tally (Totals (evens + x) odds) xs
                                   | otherwise = tally (Totals evens (odds + x)) xs

orbit :: Int -> [Int]
orbit n | n == 1    = [1]
        | even n    = n : orbit (n `div` 2)
        | otherwise = n : orbit (3 * n + 1)

surplus :: Int -> Int
surplus n = case tally (Totals 0 0) (orbit n) of Totals evens odds -> evens - odds

lastDigits :: String -> String
lastDigits (_ ++ [a, b]) = [a, b]

main :: IO ()
main = mapM_ report [1 .. 100]
  where report row | total < 0 = putStrLn ("a deficit that ends in " ++ lastDigits (show total))
                   | otherwise = print total
          where total = foldl (\sofar n -> sofar + surplus n) 0 [200 * row .. 200 * row + 199]
