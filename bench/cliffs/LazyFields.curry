-- A triple of lazily computed floats is read many times. Its fields may stay indirections until the
-- next collection.
module LazyFields where

direction k = if k < 0 then direction (negate k) else (sin k, cos k, sqrt k)

facing v (x, y, z) = case v of (a, b, c) -> a * x + b * y + c * z > 0

visible _ []       = []
visible v (p : ps) = if facing v p then p : visible v ps else visible v ps

main :: IO ()
main = print (length [() | k <- [1 .. 400000 :: Int], not (null (visible (direction (fromIntegral k)) points))])
  where points = [(0.5, 0.25, negate (fromIntegral j)) | j <- [1 .. 100 :: Int]]
