-- Products and powers: seeded random models against brute force, and what propagation finds alone.
-- build: together
import CLP.FD
import Control.Search.Unsafe (allValues)
import Data.List (product, sort)

data Term = Var Int | Number Int | Add Term Term | Multiply Term Term
  deriving Show

-- The bounds of the variables, and comparisons with numbered relations.
data Model = Model [(Int, Int)] [(Term, Int, Term)]
  deriving Show

-- The number below a limit that a seed and a place give.
roll :: Int -> Int -> Int -> Int
roll seed place limit = (mixed (mixed seed + place) `div` 7) `mod` limit
  where mixed n = ((n + 54321) * (n + 109876) * 48271 + n) `mod` 2147483647

pick :: Int -> Int -> [a] -> a
pick seed place items = items !! roll seed place (length items)

part :: Int -> Int -> Int
part seed place = roll seed (place + 100) 100000000

valueOf :: Num a => [a] -> Term -> a
valueOf xs term = case term of
  Var i        -> xs !! i
  Number n     -> fromInt n
  Add a b      -> valueOf xs a + valueOf xs b
  Multiply a b -> valueOf xs a * valueOf xs b

-- A variable lies around zero, or where it, its square or its cube comes near 2^62 or 2^63. The two
-- sides of a comparison are equal or nearly so at one point, so that most models have solutions.
model :: Int -> Model
model seed = Model bounds [comparison (part seed i) | i <- [0 .. roll seed 0 2]]
  where
    far      = [1664510, 2097151, 2 ^ 31, 3037000499, 2 ^ 62, 2 ^ 63 - 20]
    centre i = if roll seed 1 2 == 0 then 0 else pick seed i [0, 1, -1] * pick seed (i + 3) far
    bounds   = [ (low, low + roll seed (i + 6) 9)
               | i <- [10, 11, 12], let low = centre i + roll seed (i + 9) 10 - 7 ]
    point    = [low + roll seed (30 + high - low) (high - low + 1) | (low, high) <- bounds]
    base s   = case roll s 0 8 of
      0 -> Add (Var (roll s 1 3)) (Number (roll s 2 7 - 3))
      1 -> Add (Var (roll s 1 3)) (Multiply (Number (roll s 2 5 - 2)) (Var (roll s 3 3)))
      2 -> Add (Multiply (Var (roll s 1 3)) (Var (roll s 2 3))) (Number 1)
      3 -> Number (roll s 1 7 - 3)
      _ -> Var (roll s 1 3)
    monomial s = foldr1 Multiply [base (part s i) | i <- [0 .. pick s 4 [0, 1, 1, 1, 2, 2, 4]]]
    comparison s =
      let left  = foldr1 Add [monomial (part s i) | i <- [0 .. roll s 1 3 `div` 2]]
          right = if roll s 2 2 == 0 then Number 0 else monomial (part s 5)
          gap   = valueOf point left - valueOf point right + pick s 3 [0, 0, 0, 1, -1]
      in (left, pick s 4 [0, 0, 0, 1, 2, 3, 4, 5], Add right (Number gap))

bruteForce :: Model -> [[Int]]
bruteForce (Model bounds comparisons) =
  [ xs | xs <- mapM (\(low, high) -> [low .. high]) bounds
       , and [ ([(==), (/=), (<), (<=), (>), (>=)] !! r) (valueOf xs a) (valueOf xs b)
             | (a, r, b) <- comparisons ] ]

solutions :: [Option] -> Model -> [[Int]]
solutions options (Model bounds comparisons) = solveFDAll options xs $ andC
    [ ([(=#), (/=#), (<#), (<=#), (>#), (>=#)] !! r) (valueOf xs a) (valueOf xs b)
    | (a, r, b) <- comparisons ]
  where xs = [head (domain low high) | (low, high) <- bounds]

report :: Int -> IO ()
report size = do
    mapM_ print (take 3 [it | (it, expected, found) <- results, expected /= found])
    putStrLn (show solvable ++ " of " ++ show size ++ " have solutions")
  where
    solvable = length [() | (_, _ : _, _) <- results]
    results = [ (it, bruteForce it, sort (solutions (options seed) it))
              | seed <- [1 .. size], let it = model seed ]
    options seed = [ pick seed 50 [LeftMost, FirstFail, Max], pick seed 51 [Up, Down]
                   , pick seed 52 [Step, Bisect, RandomValue seed] ]

-- goal: random
-- skip: stress: too large for slices of one step
-- skip: emulated: too long a run
random :: IO ()
random = report 3000

-- goal: few
-- skip: stress: too large for slices of one step
few :: IO ()
few = report 100

-- The first solution, and the choices that it took.
effort :: [Option] -> [FDExpr] -> FDConstr -> [([Int], Int)]
effort options xs constraint =
    take 1 (allValues (normalForm (solveFD (Assumptions n : options) xs constraint, n)))
  where n free

-- goal: propagation
propagation :: IO ()
propagation = do
  let [x, y, z] = take 3 (domain (-1000) 1000)
      [p, q, r] = take 3 (domain 2 (10 ^ 18))
  print (effort [] [x] (x * x * x =# -343), effort [] [x] (x * x =# 49 /\ x ># -7))
  print (effort [] [x, y] (x * y * x =# -242 /\ x ># 1), effort [] [x, y] (x * y =# 7 /\ x <# -1))
  print (effort [] [x, y] (x * x + y * y =# 0), effort [] [x] ((x - 3) * (6 - 2 * x) >=# 0))
  print (effort [] [x] (x * y ># y * x), effort [] [x] (x * y * z ># 5 /\ z * (y * x) <# 6))
  print (effort [] [p, q] (p * q =# fd (1009 * 999999999989) /\ p <=# q /\ p <# 2000))
  print (effort [] [p, q, r] (p * q * r =# 1001 /\ p <# q /\ q <# r))
  print (effort [] [p, q] (p * q =# fd (3 * 10 ^ 30) /\ p * p =# fd (10 ^ 26)))

-- goal: grocery
-- skip: stress: too large for slices of one step
grocery :: IO ()
grocery = print $ solveFDAll [] prices $
    sum prices Equ 711 /\ product prices =# 711000000 /\ andC (zipWith (<=#) prices (tail prices))
  where prices = take 4 (domain 1 711)
