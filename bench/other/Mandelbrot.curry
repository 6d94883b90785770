-- Floats in a loop: adds up the escape times of a grid of points.
module Mandelbrot where

import Data.List (sum)

-- Overloaded, so that each language picks its default type, which is a double in both.
escape :: (Ord a, Num a) => Int -> a -> a -> Int
escape limit cx cy = go 0 0 0
  where
    go n x y | n == limit || x * x + y * y > 4 = n
             | otherwise = go (n + 1) (x * x - y * y + cx) (2 * x * y + cy)

axis :: Fractional a => Int -> a -> a -> [a]
axis size low high = [ low + (high - low) * fromIntegral i / fromIntegral size | i <- [0 .. size - 1] ]

main :: IO ()
main = print (sum [ escape 500 x y | y <- axis 600 (-1.25) 1.25, x <- axis 600 (-2) 0.5 ])
