-- Vectors of floats in nested records, through small functions: an orbit by the midpoint method.
-- No type of floats is named, so that both languages take doubles.
module Orbit where

data Vector a = Vector a a a
data Craft a = Craft { place :: Vector a, speed :: Vector a }

plus :: Num a => Vector a -> Vector a -> Vector a
plus (Vector a b c) (Vector x y z) = Vector (a + x) (b + y) (c + z)

times :: Num a => a -> Vector a -> Vector a
times k (Vector x y z) = Vector (k * x) (k * y) (k * z)

size :: Floating a => Vector a -> a
size (Vector x y z) = sqrt (x * x + y * y + z * z)

gravity :: Floating a => Vector a -> Vector a
gravity p = let r = size p in times (negate 1 / (r * r * r)) p

moved :: Floating a => a -> Craft a -> Craft a -> Craft a
moved dt start slope = Craft { place = place start `plus` times dt (speed slope)
                             , speed = speed start `plus` times dt (gravity (place slope)) }

step :: Floating a => a -> Craft a -> Craft a
step dt craft = moved dt craft (moved (dt / 2) craft craft)

-- The steps until it has left the sphere or fallen in, or else the limit.
lifetime :: (Floating a, Ord a) => Int -> Int -> Craft a -> Int
lifetime limit steps craft
  | steps == limit || r > 8 || r < 0.05 = steps
  | otherwise                           = lifetime limit (steps + 1) (step 0.001 craft)
  where r = size (place craft)

main :: IO ()
main = print (foldl (\total k -> total + lifetime 40000 0 (launch (fromIntegral k / 200))) 0 [1 .. 300 :: Int])
  where launch v = Craft (Vector 1 0 0.1) (Vector 0.05 v 0)
