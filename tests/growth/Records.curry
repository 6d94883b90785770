-- Loops and recursions that should allocate nothing, however long they run.
import System.Environment (getArgs)

data Vector = Vector Float Float
data Body = Body { place :: Vector, speed :: Vector, bounces :: Int }

move :: Float -> Body -> Body
move dt body@(Body (Vector x y) (Vector u v) n)
  | y < 0 && v < 0 = body { speed = Vector u (negate v), bounces = n + 1 }
  | x > 9 && u > 0 = body { speed = Vector (negate u) v }
  | x < 0 && u < 0 = body { speed = Vector (negate u) v }
  | otherwise      = Body (Vector (x + dt * u) (y + dt * v)) (Vector u (v - dt)) n

fly :: Int -> Body -> Body
fly n body = if n == 0 then body else fly (n - 1) $! move 0.5 (move 0.25 body)

halves :: Int -> (Int, Float)
halves n | n <= 1    = (1, 0.5)
         | otherwise = case halves (n `div` 2) of
             (a, x) -> case halves (n - n `div` 2) of (b, y) -> (a + b, x + y)

-- The list is a cycle, so that it takes no room.
totals :: Int -> (Int, Float) -> [Float] -> (Int, Float)
totals n acc (x : xs) = if n == 0 then acc else totals (n - 1) (add acc) xs
  where add (count, total) = (count + 1, total + x)

skip :: Int -> [Ordering] -> Int
skip n (o : os) = case o of
  EQ -> skip n os
  _  -> if n == 0 then 0 else if even n then skip (n - 1) os else skip (n - 1) (tail os)

run :: String -> Int -> Bool
run name n = case name of
  "fly"    -> bounces (fly n (Body (Vector 0 8) (Vector 1 0) 0)) > 0
  "halves" -> case halves n of (count, total) -> count == n && total > 0
  "totals" -> fst (totals n (0, 0) (let xs = 0.5 : 1.5 : xs in xs)) == n
  "skip"   -> skip n (let os = LT : EQ : GT : os in os) == 0

main :: IO ()
main = do
  [name, size] <- getArgs
  print (run name (read size))
