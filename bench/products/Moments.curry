-- Folds whose accumulator is a tuple: of integers, and of floats with a count.
-- No type of floats is named, so that both languages take doubles.
module Moments where

extremes :: [Int] -> (Int, Int, Int)
extremes = foldl (\(low, high, total) x -> (min low x, max high x, total + x)) (1000000, 0, 0)

variance :: Fractional a => [a] -> a
variance = finish . foldl step (0, 0, 0)
  where
    step (count, mean, spread) x =
      let next = mean + (x - mean) / (count + 1)
      in (count + 1, next, spread + (x - mean) * (x - next))
    finish (count, _, spread) = spread / count

samples :: Int -> [Int]
samples seed = [(seed + k * k) `mod` 1009 | k <- [1 .. 2000]]

score :: Int -> Int
score seed = case extremes (samples seed) of
  (low, high, total) -> low + high + total + round (variance (map fromIntegral (samples (seed + 1))))

main :: IO ()
main = print (foldl (\total seed -> total + score seed) 0 [1 .. 8000])
