-- The cases of growth_constraints.rs: finite-domain models of any size.
import CLP.FD
import Data.List (last, sortBy)
import qualified Data.List as List
import System.Environment (getArgs)

main :: IO ()
main = do
  [name, size] <- getArgs
  print (run name (read size))

-- The sum of the values in the first solution.
first :: [Option] -> [FDExpr] -> FDConstr -> Int
first options xs constraint = List.sum (solveFDOne options xs constraint)

shuffled :: [a] -> [a]
shuffled xs = map snd (sortBy (\a b -> fst a <= fst b) (zip (iterate next 1) xs))
  where next key = key * 48271 `mod` (2147483647 :: Int)

neighbours :: (a -> a -> b) -> [a] -> [b]
neighbours relate xs = zipWith relate xs (tail xs)

run :: String -> Int -> Int
run name n = case name of
    "free"          -> first [] digits true
    "freeFirstFail" -> first [FirstFail] digits true
    "freeBusiest"   -> first [FirstFailConstrained] digits true
    "freeMin"       -> first [Min, Down] digits true
    "freeMax"       -> first [Max, Enum] digits true
    "freeRandom"    -> first [RandomVariable 1] digits true
    "freeSearch"    -> List.sum (head (solveFDAll [] digits true))
    "unlabelled"    -> first [] (take 1 digits) (sum digits Geq size)
    "sum"           -> first [] digits (sum digits Equ (5 * size))
    "sumTight"      -> first [Down] flags (sum flags Leq 5)
    "sumUnequal"    -> first [] flags (sum flags Neq 0)
    "sumNamed"      -> first [] digits (sum digits Equ (fd result) /\ fd result =# size)
    "weighted"      -> first [] flags (scalarProduct (map fd [1 .. n]) flags Geq size)
    "count"         -> first [] digits (count 7 digits Equ half)
    "countUnknown"  -> let value = head (domain 3 4)
                       in first [] (value : digits) (count value digits Equ half)
    "chain"         -> first [] wide (andC rising)
    "chainReversed" -> first [] wide (andC (reverse rising))
    "chainFalling"  -> first [] (reverse wide) (andC (neighbours (>#) wide))
    "chainShuffled" -> first [] (shuffled wide) (andC (shuffled rising))
    "chainEqual"    -> first [] wide (andC (shuffled (neighbours (\a b -> a + 1 =# b) wide)))
    "chainSummed"   -> first [] wide (sum wide Geq 0 /\ andC (shuffled rising))
    "chainOpen"     -> let xs = [fd unknown | _ <- digits] in
                       first [] xs (head xs ># 0 /\ last xs <=# size /\ andC (neighbours (<#) xs))
    "chainCheapest" -> first [Minimize result] wide (fd result =# last wide /\ andC rising)
    "path"          -> first [FirstFail] digits (andC (neighbours (/=#) digits))
    "holes"         -> first [] [x] (allC (\k -> x /=# fd k) (shuffled [0 .. n]))
    "different"     -> let xs = take n (domain 1 (10 ^ (9 :: Int)))
                       in length (solveFDOne [RandomValue 1] xs (allDifferent xs))
    "squares"       -> first [] digits (sum [it * it | it <- digits] Equ (81 * size - 17))
    "products"      -> first [] digits (andC (neighbours (\a b -> a * b >=# 2) digits))
    "product"       -> first [Down] flags (List.product flags =# 0)
    "grocery"       -> let xs@[a, b, c, d] = take 4 (domain 1 n) in length $ solveFDAll [] xs $
                         sum xs Equ size /\ a * b * c * d =# fd (3 * n ^ (4 :: Int) `div` 1000)
                           /\ andC (neighbours (<=#) xs)
    "cheapest"      -> first [Maximize result] flags (sum flags Equ (fd result))
    "enum"          -> length (solveFDAll [Enum] [x] (x =# size * y))
    "enumCheapest"  -> first [Enum, Minimize result] [x] (fd result =# x /\ x >=# size)
    "bouncing"      -> length (solveFDAll [] [x] (x <# y /\ y <# x /\ x <# size))
  where
    result free
    size   = fd n
    half   = fd (n `div` 2)
    flags  = take n (domain 0 1)
    digits = take n (domain 0 9)
    wide   = take n (domain 1 (2 * n))
    rising = neighbours (<#) wide
    [x, y] = take 2 (domain 0 (n * n))
