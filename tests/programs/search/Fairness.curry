-- Every value is found in the end, whatever else does not end. Most of these searches never finish,
-- so they stop after the values that exist.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

data Nat = Z | S Nat

loop :: a
loop = loop

spin :: Int -> Int
spin n = if n < 0 then n else spin n

count :: Int -> Int
count n = if n < 0 then n else count (n + 1)

descend :: Int -> Int
descend n = 1 + descend n

ping, pong :: Bool -> Int
ping b = if b then pong b else 0
pong b = if b then ping b else 0

from :: Int -> Int
from n = n ? from (n + 1)

-- goal: betweenLoops
-- args: +RTS --first 1
betweenLoops :: Int
betweenLoops = loop ? (1 ? loop)

-- goal: besideSpinning
-- args: +RTS --first 1
besideSpinning :: Int
besideSpinning = spin 0 ? count 0 ? ping True ? 2 ? spin 1

-- goal: besideRecursion
-- args: +RTS --first 1
besideRecursion :: Int
besideRecursion = descend 0 ? 3

-- goal: underConstructor
-- args: +RTS --first 1
underConstructor :: Maybe [Int]
underConstructor = Just [1, spin 0 ? 4 ? descend 0]

-- goal: underPrimitive
-- args: +RTS --first 2
underPrimitive :: Int
underPrimitive = (loop ? 10 ? spin 0 ? 20) + 1

-- goal: besideEndlessValue
-- args: +RTS --first 1
besideEndlessValue :: [Int]
besideEndlessValue = [1 ..] ? [5]

-- goal: besideCyclicValue
-- args: +RTS --first 1
besideCyclicValue :: [Int]
besideCyclicValue = let ones = 1 : ones in ones ? [6]

-- goal: besideWalkOfCycle
-- args: +RTS --first 1
besideWalkOfCycle :: Int
besideWalkOfCycle = let ones = 1 : ones in length ones ? foldl (+) 0 ones ? 7

-- goal: besideEndlessFailure
-- args: +RTS --first 1
besideEndlessFailure :: Int
besideEndlessFailure = barren ? 8

barren :: Int
barren = failed ? barren

-- goal: besideEndlessForks
-- args: +RTS --first 1
besideEndlessForks :: Int
besideEndlessForks = bush 0 ? 9

bush :: Int -> Int
bush n = bush n ? bush n

-- goal: leftRecursion
-- args: +RTS --first 1 --max-heap 64M
leftRecursion :: Int
leftRecursion = let n = leftward in n == 100 &> n

leftward :: Int
leftward = leftward + 1 ? 0

-- goal: endlessOnEverySide
-- args: +RTS --first 1 --max-heap 64M
endlessOnEverySide :: Int
endlessOnEverySide = let n = binary 1 in n == 21 &> n

binary :: Int -> Int
binary n = binary (2 * n) ? n ? binary (2 * n + 1)

-- goal: twoEndlessGenerators
-- args: +RTS --first 1
twoEndlessGenerators :: (Int, Int)
twoEndlessGenerators = let { x = from 1; y = from 1 } in (y == 4 && x * x + y * y == 25) &> (x, y)

-- goal: longWorkBesideForks
-- skip: board: its tasks do not fit into 16 MB
-- args: +RTS --first 1 --max-heap 1G
-- skip: stress: too large for slices of one step
longWorkBesideForks :: Int
longWorkBesideForks = (from 0 < 0 &> 0) ? foldl (+) 0 [1 .. 2000000]

-- The work takes hundreds of slices, and ever more loops compete with it.
-- goal: longWorkBesideEndlessLoops
-- args: +RTS --first 1 --slice 64
longWorkBesideEndlessLoops :: Int
longWorkBesideEndlessLoops = loops 0 ? foldl (+) 0 [1 .. 4000]
  where loops n = spin n ? loops (n + 1)

-- goal: leftRecursionInTinySlices
-- args: +RTS --first 1 --slice 1
leftRecursionInTinySlices :: Int
leftRecursionInTinySlices = leftRecursion

-- goal: besideEndlessUnification
-- args: +RTS --first 1
besideEndlessUnification :: Int
besideEndlessUnification = (repeat True =:= repeat True &> 0) ? 10

-- goal: besideCyclicUnification
-- args: +RTS --first 1
besideCyclicUnification :: Int
besideCyclicUnification = let { x = S x; y = S (S y) } in (x =:= y &> 0) ? (x =:<= y &> 0) ? 11

-- goal: besideBindingToEndlessTerm
-- args: +RTS --first 1
besideBindingToEndlessTerm :: Int
besideBindingToEndlessTerm = (x =:= iterate not True &> 0) ? (x =:= repeat True &> 0) ? 12
  where x free

-- goal: insideEndlessUnification
-- args: +RTS --first 1
insideEndlessUnification :: Bool
insideEndlessUnification = (True : (repeat True ? [])) =:= (True : (repeat True ? []))

-- goal: besideEndlessNarrowing
-- args: +RTS --first 1
besideEndlessNarrowing :: Nat
besideEndlessNarrowing = (endless x &> x) ? S Z
  where x free
        endless (S n) = endless n

-- goal: besideNormalForm
-- args: +RTS --first 1
besideNormalForm :: Int
besideNormalForm = (const 0 $!! repeat 'a') ? (const 0 $## [1 :: Int ..]) ? 13

-- goal: besideEndlessApplication
-- args: +RTS --first 1
besideEndlessApplication :: Int
besideEndlessApplication = until (const False) id 0 ? foldr ($) 0 (repeat id) ? 14

-- goal: sharedLoop
-- args: +RTS --first 1
sharedLoop :: Int
sharedLoop = let x = spin 0 in x ? x + 1 ? 15

-- goal: sharedWork
sharedWork :: Int
sharedWork = let x = foldr (+) 0 [1 .. 200000] in x ? x + 1 ? 2 + x

-- Whether a value that depends on itself is noticed, and gets a warning, is left open.

-- goal: selfDependent
-- args: +RTS --first 1
-- stderr:
selfDependent :: Int
selfDependent = let x = x + 1 in x ? 16

-- goal: selfAlias
-- args: +RTS --first 1
-- stderr:
selfAlias :: Int
selfAlias = let { x = id y; y = id x } in x ? y ? 17

-- goal: selfDependentInPairs
-- args: +RTS --first 1
-- stderr:
selfDependentInPairs :: Int
selfDependentInPairs = let (a, b) = (b + 1, a + 1) in a ? 18

-- goal: selfDependentList
-- args: +RTS --first 1
-- stderr:
selfDependentList :: [Int]
selfDependentList = let { xs = tail xs; ys = ys ++ [1] } in xs ? ys ? [19]

-- goal: selfDependentChoice
-- args: +RTS --first 1
-- stderr:
selfDependentChoice :: Int
selfDependentChoice = let x = x + 1 ? 20 in x

-- goal: choiceOfItself
-- args: +RTS --first 1
-- stderr:
choiceOfItself :: Int
choiceOfItself = let x = x ? 21 in x

-- goal: selfDependentFunction
-- args: +RTS --first 1
-- stderr:
selfDependentFunction :: Int
selfDependentFunction = let f = f `seq` id in f 0 ? 22

-- goal: selfDependentInOneBranch
-- args: +RTS --first 1
-- stderr:
selfDependentInOneBranch :: Int
selfDependentInOneBranch = let x = if True ? False then x + 1 else 23 in x

-- goal: besideGrowingNumber
-- args: +RTS --first 1
besideGrowingNumber :: Int
besideGrowingNumber = count 100000000000000000000000 ? 24

-- No branch of this tree ends, so only a search that is nearly breadth first gets this deep.
-- goal: deepInAnEndlessTree
-- skip: board: its tasks do not fit into 16 MB
-- args: +RTS --first 1 --max-heap 512M
-- skip: stress: too large for slices of one step
deepInAnEndlessTree :: Int
deepInAnEndlessTree = let n = below 1 in n == 3000 &> n
  where below :: Int -> Int
        below m = below (2 * m) ? below (2 * m + 1) ? m

-- goal: besideGrowingNumbers
-- args: +RTS --first 1
besideGrowingNumbers :: Int
besideGrowingNumbers = square 3 ? factorial 1 1 ? 1
  where square n      = if n == 0 then 0 else square (n * n)
        factorial n p = if p == 0 then 0 else factorial (n + 1) (p * n)
