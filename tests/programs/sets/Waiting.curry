-- No value of a set is lost when its search needs another set, the set itself, or a variable that
-- is bound outside later.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import System.IO.Unsafe (spawnConstraint)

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
chainOfSets = iterate (\n -> selectValue (set1 (+ 1) n)) 0 !! 1100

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

-- Ends only once the number is bound, and never suspends.
isKnown :: Int -> Bool
isKnown x = notEmpty (set1 (\n -> n + 1 ? spin 0) x)

-- goal: endlessSetsTakeTurns
endlessSetsTakeTurns :: (Int, Int)
endlessSetsTakeTurns = ((isKnown x &> y =:= 2) & (x =:= 1 &> isKnown y)) &> (x, y) where x, y free

-- goal: boundByAThreadThatGaveWay
boundByAThreadThatGaveWay :: Int
boundByAThreadThatGaveWay = ((y > 0 &> isKnown x) & (y =:= 2 &> x =:= (1 ? failed))) &> x
  where x, y :: Int
        x, y free

-- goal: boundByALaterField
boundByALaterField :: Int
boundByALaterField = (isKnown x, x) =:= (True, 1) &> x where x free

-- goal: spawnedThreadThatGaveWay
spawnedThreadThatGaveWay :: (Int, Int)
spawnedThreadThatGaveWay = spawnConstraint (x =:= 1 &> y =:= (2 ? 3)) (x + 1, y) where x, y free

-- goal: argumentForksForEver
-- args: +RTS --first 1
argumentForksForEver :: Int
argumentForksForEver = selectValue (set1 orOne (forks 0)) where forks n = forks n ? forks n

-- goal: argumentSetForksForEver
-- args: +RTS --first 1
argumentSetForksForEver :: Int
argumentSetForksForEver = selectValue (set1 orOne (selectValue (set1 id (forks 0))))
  where forks n = forks n ? forks n

-- goal: argumentIsOneSetAfterAnother
argumentIsOneSetAfterAnother :: Int
argumentIsOneSetAfterAnother = selectValue (set1 orOne (retry 0))
  where retry n = if isEmpty (set1 orOne n) then 0 else retry n

-- goal: argumentIsAnEndlessChainOfSets
argumentIsAnEndlessChainOfSets :: Int
argumentIsAnEndlessChainOfSets = selectValue (set1 orOne (chain 0))
  where chain n = selectValue (set1 (+ 1) (chain n))

-- goal: setsNeedEachOther
setsNeedEachOther :: [Int]
setsNeedEachOther = sortValues a
  where a = set1 orOne (selectValue b)
        b = set1 (+ 2) (selectValue a)

notThree :: Int -> Bool
notThree n = isEmpty (set1 (=:= 3) n)

-- goal: exclusionStaysInside
exclusionStaysInside :: (Bool, Int)
exclusionStaysInside = empty `seq` (y =:= (3 ? 4) &> (empty, y))
  where y free
        empty = isEmpty (set1 (\n -> let z free in notThree z &> z =:= n) y)

-- goal: exclusionHoldsInAMatch
exclusionHoldsInAMatch :: Int
exclusionHoldsInAMatch = notThree z &> z =:<= (3 ? 4) &> z where z free

-- The woken side fails, so the elements of the list are never narrowed.
-- goal: wokenBeforeAnOuterFork
wokenBeforeAnOuterFork :: (Bool, [Bool])
wokenBeforeAnOuterFork = (isEmpty (set1 (\ys -> [] =:= ensureNotFree ys & [True] =:= ys) xs), xs)
  where xs free

bottomless :: Int -> Int
bottomless n = selectValue (set1 bottomless n)

-- goal: besideEndlessNesting
-- skip: board: 65,000 nested sets do not fit into 16 MB
-- status: 1
-- stderr: nested too deeply
-- skip: stress: too large for slices of one step
besideEndlessNesting :: Int
besideEndlessNesting = bottomless 0 ? 7

-- goal: endlessNestingNotNeeded
-- skip: board: 65,000 nested sets do not fit into 16 MB
-- skip: stress: too large for slices of one step
endlessNestingNotNeeded :: Int
endlessNestingNotNeeded = selectValue (set0 (bottomless 0 ? 7))
