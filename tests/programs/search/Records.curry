-- Records that are passed as their fields or lent, with choices and free variables in them, and inside sets.
-- build: together
-- flags: -O1
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.SetFunctions

coin :: Int
coin = 0 ? 1

walk :: Int -> (Int, Int) -> (Int, Int)
walk n p = p `seq` if n == 0 then p else case p of (a, b) -> walk (n - 1) (b, a + b)

sums :: [Int] -> (Int, Int)
sums = foldl (\(n, s) x -> (n + 1, s + x + x)) (0, 0)

-- Each call forks between the loan that it gets and the one that it gives.
path :: Int -> (Int, Float)
path n | n == 0    = (0, 1)
       | otherwise = case path (n - 1) of (k, x) -> if coin == 0 then (k, x / 2) else (k + 1, x * 3)

-- A choice is the result, in place of a record.
either2 :: Int -> (Int, Int)
either2 n = if n == 0 then (0, 1) ? (1, 0) else case either2 (n - 1) of (a, b) -> (b + 2, a)

swapped :: Int -> (Bool, Bool) -> (Bool, Bool)
swapped n p = if n == 0 then p else case swapped (n - 1) p of (a, b) -> (b, a)

-- goal: choiceInField
choiceInField :: (Int, Int)
choiceInField = walk 4 (coin, 10)

-- goal: choiceOfRecords
choiceOfRecords :: (Int, Int)
choiceOfRecords = walk 2 ((1, 2) ? (3, 4))

-- goal: choiceInElement
choiceInElement :: (Int, Int)
choiceInElement = sums [1, coin, 2, coin * 10]

-- goal: forkBetweenLoans
forkBetweenLoans :: (Int, Float)
forkBetweenLoans = case path 2 of (k, x) -> (k, x + 1)

-- goal: choiceAsResult
choiceAsResult :: Int
choiceAsResult = case either2 3 of (a, b) -> 10 * a + b

-- A variable that is only forced stays free.
-- goal: freeRecord
freeRecord :: Bool
freeRecord = let p free in walk 0 p `seq` (p =:= (1, 2) && fst (walk 3 p) == 5)

-- goal: narrowedResult
narrowedResult :: (Bool, Bool)
narrowedResult | a && not b = p
  where p free
        (a, b) = swapped 3 p

-- goal: insideSet
insideSet :: [(Int, Float)]
insideSet = sortValues (set1 path 2)

-- The choice is the argument's, so there are two sets.
-- goal: outsideSet
outsideSet :: [(Int, Int)]
outsideSet = sortValues (set2 walk 3 (coin, 1))
