-- Evaluating early must not turn a value or a finite failure into a loop, an error or a suspension.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

loop :: a
loop = loop

spin :: Int -> Int
spin n = if n < 0 then n else spin n

-- Needs both arguments on every path, but the second one first.
backwards :: Int -> Int -> Int
backwards x y = if y > 0 then x + y else x - y

-- Needs `y` whenever it has a value.
partial :: Bool -> Int -> Int
partial True y = y + 1

accumulate :: [Int] -> Int -> Int
accumulate []       total = total
accumulate (x : xs) total = accumulate xs (total + x)

-- goal: failureBeforeLoop
-- status: 2
-- stderr: no value
failureBeforeLoop :: Int
failureBeforeLoop = (failed + spin 0) ? backwards (spin 0) failed ? partial False (spin 0)

-- goal: failureBeforeError
-- status: 2
-- stderr: no value
failureBeforeError :: Int
failureBeforeError = (failed + error "early") ? backwards (error "early") failed
                   ? partial False (error "early") ? failed `div` 0

-- goal: failureBeforeSuspension
failureBeforeSuspension :: Int
failureBeforeSuspension = partial False (ensureNotFree x) ? backwards (x + 1) failed ? 1
  where x free

-- goal: failingSpineBeforeAccumulator
-- status: 2
-- stderr: no value
failingSpineBeforeAccumulator :: Int
failingSpineBeforeAccumulator = accumulate (error "early" : 2 : failed) (spin 0)

-- goal: errorBeforeFailure
-- status: 1
-- stderr: first
errorBeforeFailure :: Int
errorBeforeFailure = backwards failed (error "first")

-- goal: firstOfTwoErrors
-- status: 1
-- stderr: second argument
firstOfTwoErrors :: Int
firstOfTwoErrors = backwards (error "first argument") (error "second argument")

-- goal: suspensionBeforeFailure
-- status: 2
-- stderr: suspended
suspensionBeforeFailure :: Int
suspensionBeforeFailure = backwards failed (x + 1) where x free

-- goal: suspensionBeforeError
-- status: 2
-- stderr: suspended
suspensionBeforeError :: Int
suspensionBeforeError = x + error "early" where x free

-- goal: boundByFirstDemand
boundByFirstDemand :: Int
boundByFirstDemand = backwards (x + 1) (x =:= 2 &> 4) where x free

-- goal: arithmeticOnVariableWaits
arithmeticOnVariableWaits :: (Int, Int)
arithmeticOnVariableWaits = let y = x + 1 in x `seq` (x =:= 3 &> x, y) where x free

-- goal: unneededArithmeticOnVariable
unneededArithmeticOnVariable :: Int
unneededArithmeticOnVariable = x `seq` length [x + 1 :: Int] where x free

-- Its recursion never ends, so `result` is never needed.
wander :: Int -> Int -> Int
wander n result = if n < 0 then result else wander n result

-- goal: loopHidesError
-- args: +RTS --first 1
loopHidesError :: Int
loopHidesError = wander 0 (error "early") ? 2

-- goal: loopHidesChoice
-- args: +RTS --first 1
loopHidesChoice :: Int
loopHidesChoice = (spin 0 + (error "early" ? 1)) ? accumulate (repeat 0) (error "early") ? 3

-- goal: failureBeforeForks
-- status: 2
-- stderr: no value
failureBeforeForks :: Int
failureBeforeForks = partial False endless

endless :: Int
endless = 0 ? endless + 1

-- goal: failureInNormalForm
-- status: 2
-- stderr: no value
failureInNormalForm :: [Int]
failureInNormalForm = [1, failed, loop]

-- goal: failureInUnification
-- status: 2
-- stderr: no value
failureInUnification :: Bool
failureInUnification = ([1, loop] =:= [2 :: Int, loop]) ? (failed =:= (loop :: Bool))

-- goal: failureInConjunction
-- status: 2
-- stderr: no value
failureInConjunction :: Bool
failureInConjunction = (failed & loop) ? (failed && loop) ? (False &> loop)

-- goal: unneededDivision
unneededDivision :: [Int]
unneededDivision = [safe 1 0, safe 4 2]
  where safe x y = let q = x `div` y in if y == 0 then 0 else q

-- goal: unneededChoiceInOneBranch
unneededChoiceInOneBranch :: Int
unneededChoiceInOneBranch = let c = 1 ? 2 in if True ? False then 0 else c

-- goal: partialApplicationIsValue
partialApplicationIsValue :: Int
partialApplicationIsValue = backwards failed `seq` partial False `seq` (\_ -> loop) `seq` 4

-- Has no value before it gets its second argument.
picky :: Bool -> Int -> Int
picky True = (+ 1)

-- goal: failingFunction
-- status: 2
-- stderr: no value
failingFunction :: Int
failingFunction = picky False `seq` 5

-- goal: unusedElements
unusedElements :: Int
unusedElements = length (map (+ 1) [failed, loop, error "early"])

-- goal: valuesBeforeError
-- args: +RTS --search dfs
-- status: 1
-- stderr: late
valuesBeforeError :: Int
valuesBeforeError = 1 ? 2 ? error "late" ? 3

-- goal: unzipMatchesEachPair
unzipMatchesEachPair :: Int
unzipMatchesEachPair = length (fst (unzip [('a', 'b'), ('c', 'd') ? failed ? ('e', 'f')]))
