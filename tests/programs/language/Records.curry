-- Records that are passed as their fields, lent, or taken apart by a quick loop. Only optimised code has quick loops.
-- flags: -O1
-- goal: main
-- goal: main
-- args: +RTS --nursery 1K --stack 16K -RTS
{-# OPTIONS_FRONTEND -Wnone #-}

data Vector = Vector Float Float
data Body = Body { place :: Vector, speed :: Vector, bounces :: Int }

loop :: a
loop = loop

move :: Body -> Body
move (Body (Vector x y) (Vector u v) n)
  | y < 0 && v < 0 = Body (Vector x y) (Vector u (negate v)) (n + 1)
  | otherwise      = Body (Vector (x + u) (y + v)) (Vector u (v - 0.25)) n

fly :: Int -> Body -> Body
fly n body = if n == 0 then body else fly (n - 1) $! move (move body)

-- The second field grows out of a word, and so out of the quick loop.
fibonacci :: [a] -> (Int, Int)
fibonacci = foldl (\(a, b) _ -> (b, a + b)) (0, 1)

-- Some elements are not evaluated yet, so the quick loop is left and entered again.
moments :: [Float] -> (Int, (Float, Float))
moments = foldl (\(n, (s, q)) x -> (n + 1, (s + x, q + x * x))) (0, (0, 0))

-- No field is evaluated that the result does not need.
count :: Int -> (Int, Int, Int) -> Int
count n (a, b, c) = if n == 0 then a else count (n - 1) (a + 1, c `div` b, b * c)

squares :: Int -> (Int, Int) -> Int
squares n (a, b) = if n == 0 then a else squares (n - 1) (a + 1, b * b)

-- Deep enough to be interrupted while it waits for a loan.
powers :: Int -> Vector -> Vector
powers n z@(Vector a b)
  | n == 0    = Vector 1 0
  | otherwise = case powers (n - 1) z of Vector c d -> Vector (1 + a * c - b * d) (a * d + b * c)

-- The fields of the first loan must outlive the second, and the evaluation between them.
measure :: Int -> [Int] -> (Int, Float)
measure depth xs
  | depth == 0 = (1, 0.5)
  | otherwise  = case measure (depth - 1) xs of
      (m, s) -> case drop depth xs of
        x : _ -> case measure (depth - 1) (map (+ x) xs) of (n, t) -> (m + n + x `mod` 2, s + t)

-- It returns now a new record, and now one that it was given.
best :: (Int, Int) -> [Int] -> (Int, Int)
best start []       = start
best start (x : xs) = case best start xs of (a, b) -> if x > a then (x, a) else (a, max x b)

main :: IO ()
main = do
  case fly 10000 (Body (Vector 0 8) (Vector 0.5 0) 0) of Body (Vector x _) _ n -> print (x, n)
  print (fibonacci (replicate 100 ()))
  print (moments [if n `mod` 7 == 0 then fromInt (length [1 .. n]) else fromInt n | n <- [1 .. 1000]])
  print [count 1000 (0, 0, 1), count 1000 (0, failed, loop), squares 1000 (0, 3)]
  print [(a, b) | Vector a b <- map (\n -> powers n (Vector 0 1)) [2, 5, 50001]]
  case measure 8 [1 ..] of (n, s) -> print (n, s)
  case best (0, 0) [3, 9, 4] of (a, b) -> print (a, b, fst (best (7, failed) []))
