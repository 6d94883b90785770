-- A set takes in the choices, variables and failures of the function, and not those of the arguments.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions

loop :: a
loop = loop

coin :: Int
coin = 0 ? 1

orNext :: Int -> Int
orNext x = x ? x + 1

from :: Int -> Int
from n = n ? from (n + 1)

onlyTrue :: Bool -> Int
onlyTrue True = 1

-- goal: ownChoices
ownChoices :: ([Int], [Int], [Int])
ownChoices = (sortValues (set0 coin), sortValues (set1 orNext 5), sortValues (set2 (?) 1 1))

-- goal: argumentChoices
argumentChoices :: [Int]
argumentChoices = sortValues (set1 orNext (10 ? 20))

-- goal: choiceSharedWithOutside
choiceSharedWithOutside :: (Int, [Int], Int)
choiceSharedWithOutside = let c = coin in (c, sortValues (set1 orNext c), c)

-- goal: choiceMetInsideFirst
choiceMetInsideFirst :: ([Int], Int)
choiceMetInsideFirst = let c = coin in (sortValues (set1 orNext c), c)

-- goal: choiceDeepInArgument
choiceDeepInArgument :: [Int]
choiceDeepInArgument = sortValues (set1 anyOf [5, id coin])

-- goal: choiceInResult
choiceInResult :: [Maybe Int]
choiceInResult = sortValues (set1 (\x -> Nothing ? Just x) coin)

-- goal: unneededArgument
unneededArgument :: ([Int], [Int], [Int])
unneededArgument = (ignoring coin, ignoring failed, ignoring loop)
  where ignoring :: Int -> [Int]
        ignoring x = sortValues (set1 (\_ -> coin) x)

-- goal: sameFunctionInsideAndOut
sameFunctionInsideAndOut :: [Int]
sameFunctionInsideAndOut = sortValues (set1 (\x -> x + coin) coin)

-- goal: sevenArguments
sevenArguments :: [Int]
sevenArguments = sortValues (set7 (\a b c d e f g -> a ? b ? c ? d ? e ? f ? g) 1 2 3 4 5 6 (7 ? 8))

-- goal: ownFailure
ownFailure :: (Bool, Bool)
ownFailure = (isEmpty (set1 onlyTrue False), isEmpty (set0 (failed :: Int)))

-- goal: argumentFailure
-- status: 2
-- stderr: no value
argumentFailure :: Bool
argumentFailure = isEmpty (set1 onlyTrue failed) ? isEmpty (set1 onlyTrue (head []))
                ? isEmpty (set1 Just (failed :: Int))

-- goal: argumentFailsInOneTask
argumentFailsInOneTask :: Bool
argumentFailsInOneTask = isEmpty (set1 onlyTrue (True ? failed ? False))

-- goal: failureSeenOutsideFirst
-- status: 2
-- stderr: no value
failureSeenOutsideFirst :: Bool
failureSeenOutsideFirst = let x = head [] in x ? isEmpty (set1 onlyTrue x)

-- goal: valueBesideArgumentFailure
valueBesideArgumentFailure :: Bool
valueBesideArgumentFailure = notEmpty (set1 (\x -> x ? 1) (failed :: Int))

-- goal: argumentVariable
argumentVariable :: (Bool, [Int])
argumentVariable = (x, sortValues (set1 onlyTrue x)) where x free

-- goal: argumentVariableInResult
argumentVariableInResult :: (Bool, Maybe Bool)
argumentVariableInResult = (x, selectValue (set1 Just x)) where x free

-- goal: argumentVariableBoundLater
argumentVariableBoundLater :: Maybe Int
argumentVariableBoundLater = let v = selectValue (set1 Just x) in v `seq` x =:= 3 &> v
  where x free

-- goal: ownVariable
ownVariable :: [([Int], [Int])]
ownVariable = sortValues (set1 split [1, 2])
  where split zs = let xs, ys free in xs ++ ys =:= zs &> (xs, ys)

-- goal: ownVariablesAreDistinct
ownVariablesAreDistinct :: IO [Maybe Bool]
ownVariablesAreDistinct = values2list (set1 (\_ -> let x free in Just x ? Just x) ())

-- goal: ownVariableBoundOutside
ownVariableBoundOutside :: (Bool, Bool)
ownVariableBoundOutside = let v = selectValue (set1 (\_ -> unknown) ()) in (v, not v)

-- goal: waitsForOuterVariable
waitsForOuterVariable :: [Int]
waitsForOuterVariable = (r =:= sortValues (set1 (\n -> n + 1 ? n + 2) x) & x =:= 3) &> r
  where r, x free

-- goal: residuationInside
residuationInside :: [Int]
residuationInside = sortValues (set1 next 1)
  where next n = let x, y free in (y =:= x + n & x =:= (1 ? 2)) &> y

-- goal: suspendedInside
-- status: 2
-- stderr: suspended
suspendedInside :: Bool
suspendedInside = isEmpty (set1 (\n -> n + unknown) (1 :: Int))

-- goal: errorInside
-- status: 1
-- stderr: from the set
errorInside :: Bool
errorInside = isEmpty (set1 (\_ -> error "from the set" :: Int) ())

-- goal: endlessSet
endlessSet :: (Bool, Bool, Bool)
endlessSet = (isEmpty (set1 from 0), 500 `valueOf` set1 from 0, notEmpty (set0 (from 0)))

-- goal: endlessSetOfEachArgument
endlessSetOfEachArgument :: (Int, Bool)
endlessSetOfEachArgument = let c = coin in (c, 50 `valueOf` set1 from c)

-- goal: fairInside
fairInside :: (Bool, Bool, Bool)
fairInside = ( notEmpty (set1 (\x -> loop ? x ? loop) 'a')
             , notEmpty (set1 (\x -> length [1 :: Int ..] ? x) 0)
             , 'b' `valueOf` set1 (\x -> let y = succ y in y ? x) 'b' )

-- goal: leftRecursiveSet
-- args: +RTS --max-heap 64M
leftRecursiveSet :: Bool
leftRecursiveSet = 30 `valueOf` set0 leftward

leftward :: Int
leftward = leftward + 1 ? 0

-- goal: fairOutside
-- args: +RTS --first 1
fairOutside :: Int
fairOutside = minValue (set1 from 0) ? minValue (set0 loop) ? minValue (set1 orNext loop) ? 1

-- goal: loopingArgumentInOneTask
-- args: +RTS --first 1
loopingArgumentInOneTask :: [Int]
loopingArgumentInOneTask = sortValues (set1 orNext (loop ? 2))

-- goal: valueBesideLoopingArgument
valueBesideLoopingArgument :: Bool
valueBesideLoopingArgument = notEmpty (set1 (\x -> x ? 1) (length [1 :: Int ..]))

-- goal: setSharedByTasks
setSharedByTasks :: (Int, [Int])
setSharedByTasks = let s = set1 anyOf [1, 2, 3] in notEmpty s &> (coin, sortValues s)

-- goal: halfSearchedSetMeetsChoice
halfSearchedSetMeetsChoice :: (Int, [Int])
halfSearchedSetMeetsChoice = 7 `valueOf` s &> (c, sortValues s)
  where c = coin
        s = set1 (\x -> 7 ? x ? x + 10) c

-- goal: nested
nested :: [[Int]]
nested = sortValues (set1 (\x -> sortValues (set1 orNext (orNext x))) (0 ? 10))

-- goal: nestedFailures
nestedFailures :: [Bool]
nestedFailures = [ isEmpty (set1 (\_ -> isEmpty (set1 onlyTrue failed)) ())
                 , isEmpty (set1 (\_ -> isEmpty (set1 onlyTrue False)) ()) ]

-- goal: outermostFailure
-- status: 2
-- stderr: no value
outermostFailure :: Bool
outermostFailure = isEmpty (set1 (\x -> isEmpty (set1 onlyTrue x)) failed)

-- goal: nestedVariable
nestedVariable :: (Bool, [Bool])
nestedVariable = (x, sortValues (set1 (\y -> isEmpty (set1 onlyTrue y)) x)) where x free

-- goal: deeplyNested
deeplyNested :: Int
deeplyNested = nest 200 coin
  where nest :: Int -> Int -> Int
        nest n x = if n == 0 then x else maxValue (set2 (\m y -> 0 ? 1 + nest m y) (n - 1) x)

-- goal: setOfSets
setOfSets :: [[Int]]
setOfSets = sortValues (mapValues sortValues (set1 (\x -> set1 orNext (orNext x)) 0))

-- goal: setOfFunctions
setOfFunctions :: [Int]
setOfFunctions = sortValues (mapValues ($ 10) (set1 (\n -> (+ n) ? (* 2)) 1))

-- goal: chosenAgain
chosenAgain :: Int
chosenAgain = let s = set0 coin in chooseValue s + chooseValue s

-- goal: queens
queens :: [Int]
queens = let p = permutation [1 .. 4] in isEmpty (set1 attack p) &> p

permutation :: [a] -> [a]
permutation []       = []
permutation (x : xs) = insert (permutation xs)
  where insert ys       = x : ys
        insert (y : ys) = y : insert ys

attack :: [Int] -> Bool
attack (_ ++ x : between ++ y : _) = abs (x - y) =:= length between + 1

-- The slices of the set and of the search around it end at the same step.
-- goal: fairBesideAnOuterLoop
-- args: +RTS --first 1
fairBesideAnOuterLoop :: Bool
fairBesideAnOuterLoop = notEmpty (set1 (\x -> idle 0 ? idle 1 ? x) True) ? idle 2
  where idle n = if n < (0 :: Int) then False else idle n
