-- Searches without end, in which the default order must find a value soon and in little memory.
-- tests/growth_search.rs counts the steps of such searches.
-- build: together
-- skip: stress: too large for slices of one step
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)

from :: Int -> Int
from n = n ? from (n + 1)

-- goal: threeGenerators
-- args: +RTS --first 1
-- skip: board: a generator that all branches share keeps its numbers
threeGenerators :: (Int, Int, Int)
threeGenerators | x * x + y * y == z * z && x == 5 = (x, y, z)
  where x = from 1
        y = from 1
        z = from 1

-- goal: generatorsInASet
-- skip: board: a generator that all branches share keeps its numbers
generatorsInASet :: (Int, Int, Int)
generatorsInASet = selectValue (set0 threeGenerators)

-- goal: farDownALeftRecursion
-- args: +RTS --first 1 --max-heap 64M
farDownALeftRecursion :: Int
farDownALeftRecursion | n >= 20000 && n < 20002 = n
  where n = evens 0
        evens m = evens (m + 2) ? m

-- goal: manyOpenChoices
-- args: +RTS --first 1 --max-heap 250M
-- skip: board: its tasks do not fit into 16 MB
manyOpenChoices :: Int
manyOpenChoices = length $## map (\i -> i ? 0) [1 .. 100000 :: Int]

-- goal: besideAnEndlessInnerSet
-- args: +RTS --max-heap 128M
besideAnEndlessInnerSet :: Int
besideAnEndlessInnerSet = selectValue (set0 (selectValue (set1 tree 0) ? 1))
  where tree n = tree (n + 1) ? tree (n + 2 :: Int)

-- goal: besideRunawayRecursions
-- args: +RTS --first 1 --max-heap 1G
-- skip: board: the recursions fill 16 MB
besideRunawayRecursions :: Int
besideRunawayRecursions = down 0 ? down 1 ? down 2 ? down 3 ? 4
  where down n = n + down (n + 1)

-- goal: longWorkBesideAHugeTree
-- args: +RTS --first 1 --max-heap 128M
longWorkBesideAHugeTree :: Int
longWorkBesideAHugeTree = (bits 60 < 0 &> 0) ? foldl (+) 0 [1 .. 5000000]
  where bits :: Int -> Int
        bits n = if n == 0 then 0 else (0 ? 1) + bits (n - 1)

-- A row of small alternatives needs no task switch, however long it is.
-- goal: longRowKeepsItsOrder
-- skip: emulated: too long a run
longRowKeepsItsOrder :: Bool
longRowKeepsItsOrder = take 3000000 (allValues (from 1)) == [1 .. 3000000]
