-- No value of a set is lost when its search needs another set, the set itself, or a variable that
-- is bound outside later.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)

spin :: Int -> Int
spin n = spin n

from :: Int -> Int
from n = n ? from (n + 1)

orOne :: Int -> Int
orOne n = n ? 1

eitherNext :: Int -> Int -> Int
eitherNext m n = m + 1 ? n + 1

-- goal: argumentSetFails
argumentSetFails :: [Int]
argumentSetFails = sortValues (set1 orOne (selectValue (set1 id failed)))

-- goal: argumentSetLoops
-- args: +RTS --first 1
argumentSetLoops :: Int
argumentSetLoops = selectValue (set1 orOne (selectValue (set1 spin 0)))

-- goal: argumentSetWaits
argumentSetWaits :: Int
argumentSetWaits = selectValue (set1 orOne (selectValue (set1 (+ 1) x))) where x free

-- goal: chainOfSets
chainOfSets :: Int
chainOfSets = iterate (\n -> selectValue (set1 (+ 1) n)) 0 !! 3000

-- goal: needsAllOfItself
-- stderr: suspended
needsAllOfItself :: [Int]
needsAllOfItself = xs ? ys ? [7]
  where xs = sortValues (set1 length xs)
        ys = allValues (length ys)

-- goal: oneValueNeedsAllOfItself
-- stderr: suspended
oneValueNeedsAllOfItself :: [Int]
oneValueNeedsAllOfItself = [selectValue s] ? sortValues s
  where s = set1 (\n -> 1 ? n + 1) (minValue s)

-- goal: needsItsFirstValue
needsItsFirstValue :: [Int]
needsItsFirstValue = let s = set1 (\n -> n + 1 ? 1) (selectValue s) in sortValues s

-- goal: wokenByEitherVariable
wokenByEitherVariable :: (Int, Int)
wokenByEitherVariable = (notEmpty (set2 eitherNext x y) & (x =:= 1 ? y =:= 2)) &> (x, y)
  where x, y free

-- goal: emptiedByEitherVariable
emptiedByEitherVariable :: (Int, Int)
emptiedByEitherVariable = (isEmpty (set2 bothLarge x y) & (x =:= 1 ? y =:= 2)) &> (x, y)
  where x, y free
        bothLarge :: Int -> Int -> Bool
        bothLarge m n = solve (m > 5) & solve (n > 5)

-- goal: wokenInAnEndlessSet
-- args: +RTS --first 1
wokenInAnEndlessSet :: Int
wokenInAnEndlessSet = notEmpty s &> x =:= 1 &> valueOf 2 s &> x
  where x free
        s = set1 (\n -> n + 1 ? from 10) x

-- goal: boundBesideAnEndlessSet
-- args: +RTS --first 1
boundBesideAnEndlessSet :: Int
boundBesideAnEndlessSet = (notEmpty (set1 (\n -> n + 1 ? spin 0) x) & x =:= 1) &> x where x free

-- goal: argumentIsAConjunction
argumentIsAConjunction :: Int
argumentIsAConjunction = notEmpty (set1 (? True) both) &> y =:= 1 &> both &> x
  where x, y free
        both = x > (0 :: Int) & (y > (0 :: Int) &> x =:= 1)

-- goal: sliceShorterThanTheWayIn
-- args: +RTS --slice 1
sliceShorterThanTheWayIn :: Int
sliceShorterThanTheWayIn = (x > 0 & x =:= selectValue (set1 (+ 1) 1)) &> x where x free
