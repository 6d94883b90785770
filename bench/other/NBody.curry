-- Floats in records: five bodies attract each other. Prints the energy, in millionths.
module NBody where

import Data.List (sum)

-- Curry's Float has double precision and Haskell's has single, so the code is overloaded, and each
-- language picks its default type, which is a double in both.
data Vector a = Vector a a a
data Body a = Body { position :: Vector a, velocity :: Vector a, mass :: a }

plus, minus :: Num a => Vector a -> Vector a -> Vector a
plus  (Vector a b c) (Vector x y z) = vector (a + x) (b + y) (c + z)
minus (Vector a b c) (Vector x y z) = vector (a - x) (b - y) (c - z)

scale :: Num a => a -> Vector a -> Vector a
scale k (Vector x y z) = vector (k * x) (k * y) (k * z)

vector :: a -> a -> a -> Vector a
vector x y z = x `seq` y `seq` z `seq` Vector x y z

squared :: Num a => Vector a -> a
squared (Vector x y z) = x * x + y * y + z * z

-- The square of the distance, softened so that a body exerts no force on itself.
separation :: Fractional a => Body a -> Body a -> a
separation a b = squared (position a `minus` position b) + 0.0001

advance :: Floating a => a -> [Body a] -> [Body a]
advance dt bodies = foldr (\b bs -> b `seq` bs `seq` b : bs) [] (map move bodies)
  where
    move body = let v = foldl (pull body) (velocity body) bodies
                    p = position body `plus` scale dt v
                in p `seq` body { position = p, velocity = v }
    pull body v other =
      let d = separation body other
      in v `plus` scale (dt * mass other / (d * sqrt d)) (position other `minus` position body)

energy :: Floating a => [Body a] -> a
energy []       = 0
energy (b : bs) = mass b * squared (velocity b) / 2
                - sum [ mass b * mass c / sqrt (separation b c) | c <- bs ] + energy bs

simulate :: Floating a => Int -> [Body a] -> [Body a]
simulate steps bodies
  | steps == 0 = bodies
  | otherwise  = simulate (steps - 1) $! advance 0.01 bodies

system :: Floating a => [Body a]
system = Body (Vector 0 0 0) (Vector 0 0 0) 40 : zipWith planet [5, 10, 19, 30] [0.04, 0.01, 0.002, 0.002]
  where planet radius = Body (Vector radius 0 (radius / 50)) (Vector 0 (sqrt (40 / radius)) 0)

main :: IO ()
main = print (round (1000000 * energy (simulate 1000000 system)) :: Int)
