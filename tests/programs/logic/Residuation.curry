-- A primitive waits for a variable, and `&` runs its other side meanwhile.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

plus :: Int -> Int -> Int
plus x y = x + y

digit :: Int -> Bool
digit x = x =:= anyOf [0 .. 9]

-- goal: wakes
wakes :: (Int, Int)
wakes = (y =:= x + 1 & x =:= 2) &> (x, y) where x, y free

-- goal: needsNoWaking
needsNoWaking :: (Int, Int)
needsNoWaking = (x =:= 2 & y =:= x + 1) &> (x, y) where x, y free

-- goal: backAndForth
backAndForth :: [Int]
backAndForth = ((b =:= a + 1 && d =:= c + 3) & (a =:= 1 && c =:= b + 2)) &> [a, b, c, d]
  where a, b, c, d free

-- goal: nestedLeft
nestedLeft :: [Int]
nestedLeft = ((z =:= y + 1 & y =:= x + 1) & x =:= 1) &> [x, y, z] where x, y, z free

-- goal: longChain
longChain :: Int
longChain = links 300 x &> x
  where x free
        links :: Int -> Int -> Bool
        links n v | n == 0    = v =:= 0
                  | otherwise = let w free in v =:= w + 1 & links (n - 1) w

-- goal: wakesThroughAlias
wakesThroughAlias :: Int
wakesThroughAlias = (z =:= x + 1 & x =:= y & y =:= 5) &> z where x, y, z free

-- goal: wokenInEachTask
wokenInEachTask :: (Int, Int)
wokenInEachTask = (x * x =:= y & x + x =:= y & digit x) &> (x, y) where x, y free

-- goal: wokenByNarrowing
wokenByNarrowing :: (Bool, Bool)
wokenByNarrowing = (y =:= ensureNotFree x & (x || True)) &> (x, y) where x, y free

-- goal: sharedWaitingCall
sharedWaitingCall :: Int
sharedWaitingCall = let s = plus x 1 in (s > 0 & s < 9 & x =:= 2) &> s + s where x free

-- goal: truthTable
truthTable :: (Bool, Bool, Bool)
truthTable = let a = True ? False; b = True ? False in (a, b, a & b)

-- A False side ends the branch, whether the other one loops or waits.
-- goal: falseEndsAtOnce
falseEndsAtOnce :: Int
falseEndsAtOnce = ((False & loops) &> 1) ? ((x > (0 :: Int) & False) &> 2) ? 3
  where x free
        loops = length [1 :: Int ..] > 0

-- goal: falseAfterWaking
-- status: 2
falseAfterWaking :: Bool
falseAfterWaking = x > (5 :: Int) & x =:= 1 where x free

-- goal: otherSideFails
otherSideFails :: Bool
otherSideFails = (x > (0 :: Int) & failed) ? True where x free

-- goal: otherSideRaises
-- status: 1
-- stderr: right side
otherSideRaises :: Bool
otherSideRaises = x > (0 :: Int) & error "right side" where x free

-- goal: constraintCutsEndlessGenerator
constraintCutsEndlessGenerator :: Int
constraintCutsEndlessGenerator = (short xs & booleans xs) &> length xs
  where xs free
        short ys = length (take 3 (ensureSpine ys)) < 3 &> True
        booleans []          = True
        booleans (True : ys) = booleans ys

-- goal: flounders
-- status: 2
-- stderr: suspended
flounders :: Int
flounders = x + 1 where x free

-- goal: deadlock
-- status: 2
-- stderr: suspended
deadlock :: Bool
deadlock = x =:= plus y 1 & y =:= plus x 1 where x, y free

-- goal: sequentialConjunction
-- status: 2
-- stderr: suspended
sequentialConjunction :: Bool
sequentialConjunction = plus x 1 =:= 2 && x =:= 1 where x free

-- goal: othersGoOn
-- stderr: suspended
othersGoOn :: Int
othersGoOn = 1 ? x + 1 ? 2 where x free

-- goal: everyPrimitiveWaits
-- status: 2
-- stderr: 7 computations suspended
everyPrimitiveWaits :: Bool
everyPrimitiveWaits = n < (1 :: Int) ? n `div` 2 > 0 ? ord c > 0 ? chr n > 'a' ? sqrt x > (1 :: Float)
                    ? null (show n) ? ensureNotFree b
  where n, c, x, b free

-- goal: charactersAndFloats
charactersAndFloats :: (Int, Float, String)
charactersAndFloats = (r =:= (ord c, x * 2, show x) & c =:= 'a' & x =:= 1.5) &> r
  where r, c, x free

-- goal: headNormalForm
headNormalForm :: [Int]
headNormalForm = [const 1 $! (x :: Bool), const 2 $! Just failed, const 3 $# Just (x, failed)]
  where x free

-- goal: normalFormKeepsVariables
normalFormKeepsVariables :: [Maybe Bool]
normalFormKeepsVariables = id $!! [Just x] where x free

-- goal: normalFormForks
normalFormForks :: Int
normalFormForks = const 1 $!! [Just (True ? False ? failed)]

-- goal: strictApplicationsFail
-- status: 2
-- stderr: no value
strictApplicationsFail :: Int
strictApplicationsFail = (const 1 $! failed) ? (const 1 $!! [Just failed]) ? (const 1 $# failed)
                       ? (const 1 $## [Just failed])

-- goal: groundApplicationsWait
-- status: 2
-- stderr: 2 computations suspended
groundApplicationsWait :: Int
groundApplicationsWait = (const 1 $# (x :: Bool)) ? (const 1 $## [Just x]) where x free

-- goal: groundAfterWaking
groundAfterWaking :: String
groundAfterWaking = (s =:= (show $## [x, y]) & x =:= Just z & y =:= Nothing & z =:= True) &> s
  where s, x, y, z free

-- goal: groundByOwnEvaluation
groundByOwnEvaluation :: Int
groundByOwnEvaluation = const 1 $## (x, x =:= True) where x free

-- goal: concurrentObjects
concurrentObjects :: Int
concurrentObjects = (account 0 (ensureSpine messages) & client messages balance) &> balance
  where messages, balance free

data Message = Deposit Int | Balance Int

account :: Int -> [Message] -> Bool
account _ []               = True
account n (message : rest) = case ensureNotFree message of
  Deposit amount -> account (n + amount) rest
  Balance answer -> answer =:= n & account n rest

client :: [Message] -> Int -> Bool
client messages final = messages =:= Deposit 50 : Balance now : later
                      & later =:= (if now == 50 then [Deposit 20, Balance final] else [])
  where now, later free

-- goal: fieldsAreConcurrent
fieldsAreConcurrent :: (Int, Int, Int)
fieldsAreConcurrent | [x + y, y * 2, x, y, z] =:= [4, 6, 1, 3, x + y] = (x, y, z)
  where x, y, z free

-- goal: fieldsWaitAfterAFork
fieldsWaitAfterAFork :: Int
fieldsWaitAfterAFork | ((0 ? 1) + x, x) =:= (3, 2) = x
  where x free

-- Fusing the two loops must not turn the wait into narrowing.
-- goal: waitBetweenProducerAndConsumer
-- args: +RTS --first 1
-- status: 2
-- stderr: suspended
waitBetweenProducerAndConsumer :: Int
waitBetweenProducerAndConsumer = count $# filter id [False] ++ xs
  where xs free
        count :: [Bool] -> Int
        count []       = 0
        count (_ : ys) = 1 + count ys

-- The test for the base case, made ahead of the call, must wait as the function would.
-- goal: waitInAPeeledCall
waitInAPeeledCall :: Int
waitInAPeeledCall = (r =:= split 0 5 x & x =:= 1) &> r
  where x, r free
        split :: Int -> Int -> Int -> Int
        split mode n next | mode == 0 = if n < 2 then n else split mode next 0 + split mode 1 0
                          | otherwise = n `seq` next

-- The other task takes up the unification while this one is switched out in the middle of it.
-- goal: equationsSharedByTwoTasks
-- args: +RTS --slice 100
equationsSharedByTwoTasks :: [Bool]
equationsSharedByTwoTasks = [True ? False, (slowly 1000 x + 1, x) =:= (2, 1)]
  where x free
        slowly :: Int -> Int -> Int
        slowly n y = if n == 0 then y else slowly (n - 1) y

-- Each variable is narrowed while the other side of its equation is being normalised.
-- goal: narrowedWhileNormalising
narrowedWhileNormalising :: ([Int], (Int, Int), (Int, Int))
narrowedWhileNormalising = (xs =:= [0, head xs + 1] && (p =:= (x + 1, 2) & x =:= snd p)
                            && (q, y) =:= ((y + 1, 4), snd q)) &> (xs, p, q)
  where xs, p, q, x, y free
