-- Results like those of `divMod` and `splitAt`, and a generator of random numbers that returns its next seed.
module Splits where

digitSum :: Int -> Int -> Int
digitSum base n = if n == 0 then 0 else let (rest, digit) = n `divMod` base in digit + digitSum base rest

clock :: Int -> (Int, Int, Int)
clock seconds = (hours `mod` 24, minute, second)
  where (minutes, second) = seconds `quotRem` 60
        (hours, minute)   = minutes `quotRem` 60

below :: Int -> Int -> (Int, Int)
below limit seed
  | next < 2147483647 - 2147483647 `mod` limit = (next `mod` limit, next)
  | otherwise                                  = below limit next
  where next = seed * 48271 `mod` 2147483647

throws :: Int -> Int -> Int -> Int
throws count seed total
  | count == 0 = total
  | otherwise  = case below 6 seed of
      (first, seed') -> case below 20 seed' of
        (second, seed'') -> throws (count - 1) seed'' $! total + first * second

rows :: Int -> [Int] -> Int
rows width xs = case splitAt width xs of
  ([], _)     -> 0
  (row, rest) -> foldl max 0 row + rows width rest

main :: IO ()
main = print
  [ foldl (\total n -> total + digitSum (7 + n `mod` 4) n) 0 [1 .. 2000000]
  , length [() | n <- [1 .. 5000000], let (h, m, s) = clock n, h + m == s]
  , throws 10000000 1 0
  , rows 7 [n * n `mod` 1001 | n <- [1 .. 5000000]] ]
