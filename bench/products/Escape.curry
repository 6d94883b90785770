-- Complex numbers as an instance of Num, in a loop and as the result of a recursion.
-- No type of floats is named, so that both languages take doubles.
module Escape where

data Complex a = Complex a a

instance Num a => Num (Complex a) where
  Complex a b + Complex c d = Complex (a + c) (b + d)
  Complex a b * Complex c d = Complex (a * c - b * d) (a * d + b * c)
  negate (Complex a b)      = Complex (negate a) (negate b)
  abs z                     = Complex (norm z) 0
  signum z                  = z

norm :: Num a => Complex a -> a
norm (Complex a b) = a * a + b * b

escape :: (Num a, Ord a) => Complex a -> Int -> Complex a -> Int
escape c n z = if n == 200 || norm z > 4 then n else escape c (n + 1) (z * z + c)

-- The sum of the first powers of z, by Horner's rule.
series :: Num a => Int -> Complex a -> Complex a
series n z = if n == 0 then Complex 1 0 else Complex 1 0 + z * series (n - 1) z

point :: Fractional a => Int -> Int -> Complex a
point x y = Complex (fromIntegral x / 400 - 1.5) (fromIntegral y / 400 - 1)

main :: IO ()
main = print
  [ foldl (+) 0 [escape (point x y) 0 (Complex 0 0) | x <- [0 .. 799], y <- [0 .. 799]]
  , length [() | x <- [0 .. 799], y <- [0 .. 399], norm (series 30 (point x y)) < 2] ]
