-- A labelling keeps the order of its options under the fair search, which stays fair around it. Short
-- slices stand for large searches.
-- build: together
-- env: SPRITE_RTS=--slice 300
{-# OPTIONS_FRONTEND -Wnone #-}
import CLP.FD
import qualified CLPFD as Posted
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)

from :: Int -> Int
from n = n ? from (n + 1)

spin :: Int -> Int
spin n = if n < 0 then n else spin (n + 1)

rises :: Ord a => [a] -> Bool
rises xs = and (zipWith (<) xs (tail xs))

permutation :: [Option] -> Int -> [Int]
permutation options n = solveFD options xs (allDifferent xs)
  where xs = take n (domain 1 n)

-- goal: everyBranching
everyBranching :: [Bool]
everyBranching = [rises (allValues (permutation [it] 5)) | it <- [Step, Enum, Bisect]]
  ++ [rises (reverse (allValues (permutation [it, Down] 5))) | it <- [Step, Enum, Bisect]]

-- goal: atFullSize
-- args: +RTS --slice 1000000
-- skip: emulated stress: too long a run
atFullSize :: Bool
atFullSize = rises (allValues (permutation [] 9))

-- goal: posted
posted :: Bool
posted = rises (allValues labelled)
  where labelled | Posted.domain xs 1 3 & Posted.labeling [] xs = xs
          where xs = map (const unknown) "abcde"

-- A few variables of a large model are bound one by one.
-- goal: postedInALargeModel
postedInALargeModel :: Bool
postedInALargeModel = rises (allValues labelled)
  where labelled | Posted.domain all' 1 3 && Posted.sum all' (Posted.<=#) 500 && Posted.labeling [] xs = xs
          where all' = map (const unknown) [1 .. 100 :: Int]
                xs   = take 4 all'

-- More alternatives wait than the first turn allows.
-- goal: deep
-- skip: stress: too large for slices of one step
deep :: Bool
deep = rises (take 20 (allValues (solveFD [] (take 1500 (domain 0 1)) true)))

-- Each solution is followed by choices, and by work that outlasts a slice.
-- goal: busySolutions
busySolutions :: Bool
busySolutions = rises (allValues (let xs = permutation [] 4 in xs `seq` (xs, length [1 .. 500 :: Int] + (0 ? 1))))

-- An older choice has its turn, and each of its labellings keeps its own order.
-- goal: underAChoice
underAChoice :: Bool
underAChoice = all (\side -> rises [xs | (it, xs) <- found, it == side]) "ab" && length found == 240
  where found = allValues (let side = 'a' ? 'b' in side `seq` (side, permutation [] (5 + 0 * ord side)))

-- goal: besideAHugeLabelling
besideAHugeLabelling :: Int
besideAHugeLabelling = selectValue (set0 ((null (permutation [] 20) &> 0) ? 1))

-- What follows a solution may never end, so the later ones must have their turn.
-- goal: pastAnEndlessSolution
-- skip: stress: too large for slices of one step
pastAnEndlessSolution :: [[Int]]
pastAnEndlessSolution = [selectValue (set1 after it) | it <- [spin, \_ -> from 0 < 0 &> 0]]
  where after endless = let xs = permutation [] 3 in if xs == [3, 2, 1] then xs else [endless 0]

-- The labellings inside an endless solution do not count as progress of the one around them.
-- goal: pastEndlessLabellings
-- skip: stress: too large for slices of one step
pastEndlessLabellings :: [Int]
pastEndlessLabellings = selectValue (set0 outer)
  where outer   = let xs = permutation [] 2 in if xs == [2, 1] then xs else again 2
        again n = if permutation [] n == [1, 2] then failed else again n
