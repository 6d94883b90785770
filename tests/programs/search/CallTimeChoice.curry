-- A variable stands for one value, and each call makes its own choices.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

coin :: Int
coin = 0 ? 1

xor :: Bool -> Bool -> Bool
xor True  b = not b
xor False b = b

double :: Int -> Int
double x = x + x

-- goal: xorSelf
xorSelf :: Bool
xorSelf = xor x x where x = True ? False

-- goal: twoCalls
twoCalls :: Int
twoCalls = coin + coin

-- goal: oneVariable
oneVariable :: Int
oneVariable = let x = coin in x + x

-- goal: oneArgument
oneArgument :: Int
oneArgument = double coin

-- goal: equalExpressions
equalExpressions :: (Int, Int)
equalExpressions = let { x = double coin; y = double coin } in (x, y)

-- goal: unusedChoice
unusedChoice :: Int
unusedChoice = const 1 coin

-- goal: equalAlternatives
equalAlternatives :: Int
equalAlternatives = 1 ? 1

-- goal: equalBranches
equalBranches :: Int
equalBranches = if True ? False then 7 else 7

-- goal: forcedChoice
forcedChoice :: Int
forcedChoice = coin `seq` 1

-- goal: capturedByLambda
capturedByLambda :: [Int]
capturedByLambda = let x = coin in map (\y -> x + y) [1, 2]

-- goal: insideLambda
insideLambda :: [Int]
insideLambda = map (\y -> coin + y) [1, 2]

-- goal: insideLocalFunction
insideLocalFunction :: [Int]
insideLocalFunction = [f (), f ()] where f _ = coin

-- goal: sharedPartialApplication
sharedPartialApplication :: [Int]
sharedPartialApplication = map (coin +) [1, 2]

-- goal: sharedSection
sharedSection :: Int
sharedSection = let f = (+) coin in f (f 0)

-- goal: sharedFunctionChoice
sharedFunctionChoice :: [Int]
sharedFunctionChoice = map ((+ 1) ? (* 10)) [1, 2]

-- Raising the arity of `adder` would move its choice into each application.
adder :: Int -> Int -> Int
adder n = let c = coin in \x -> n + c + x

-- goal: choiceBeforeLambda
choiceBeforeLambda :: [Int]
choiceBeforeLambda = map (adder 10) [1, 2]

chooser :: Bool -> Int -> Int
chooser b = if b then id ? negate else id

-- goal: choiceBeforeFunction
choiceBeforeFunction :: (Int, Int)
choiceBeforeFunction = let f = chooser True in (f 1, f 2)

operator :: Int -> Int
operator = (+ 1) ? (+ 2)

-- goal: pointFree
pointFree :: [Int]
pointFree = map operator [0, 10]

-- goal: pointFreeTwice
pointFreeTwice :: Int
pointFreeTwice = operator (operator 0)

-- goal: composed
composed :: Int
composed = let f = operator in (f . f) 0

-- goal: replicated
replicated :: [Int]
replicated = replicate 3 coin

-- goal: cyclic
cyclic :: [Int]
cyclic = let xs = coin : xs in take 3 xs

coins :: [Int]
coins = coin : coins

-- goal: recursiveConstant
recursiveConstant :: [Int]
recursiveConstant = take 2 coins

-- goal: throughFusedLists
throughFusedLists :: Int
throughFusedLists = let c = coin in foldr (+) 0 (map (+ c) (filter (> 0) [0 .. 3]))

-- goal: listUsedTwice
listUsedTwice :: Int
listUsedTwice = let xs = map (\_ -> coin) "ab" in foldr (+) 0 xs + foldl (+) 0 xs

-- goal: comprehension
comprehension :: [Int]
comprehension = [x | x <- [coin], _ <- "ab"]

-- goal: lazyPattern
lazyPattern :: (Int, Int)
lazyPattern = let (a, b) = (1, 2) ? (3, 4) in (a, b)

-- goal: overlappingRules
overlappingRules :: Char
overlappingRules = f 0 True
  where f :: Int -> Bool -> Char
        f 0 _     = 'a'
        f _ True  = 'b'
        f 1 _     = 'c'
        f _ _     = 'd'

-- goal: firstMatchingCase
firstMatchingCase :: Char
firstMatchingCase = case coin of { 0 -> 'a'; _ -> 'b' }

-- goal: decidedLongAgo
decidedLongAgo :: (Int, Int)
decidedLongAgo = let c = coin in (c, foldl (+) 0 (replicate 5000 c))

-- goal: sharedAcrossForks
sharedAcrossForks :: (Int, Int, Int)
sharedAcrossForks = (a, b, y)
  where a = coin
        b = coin
        y = if b == 0 then 0 else 10 + a

class Pick a where
  pick  :: a
  shift :: a -> a

instance Pick Int where
  pick = 0 ? 1
  shift = (+ 1) ? (+ 2)

instance Pick a => Pick [a] where
  pick = [pick, pick]
  shift = map shift

pickTwice :: Pick a => (a, a)
pickTwice = (pick, pick)

-- goal: methodAtKnownType
methodAtKnownType :: (Int, Int)
methodAtKnownType = (pick, pick)

-- goal: methodOfDictionary
methodOfDictionary :: (Int, Int)
methodOfDictionary = pickTwice

-- goal: sharedMethod
sharedMethod :: (Int, Int)
sharedMethod = twin pick where twin x = (x, x)

-- goal: methodOfBuiltDictionary
methodOfBuiltDictionary :: [Int]
methodOfBuiltDictionary = pick

-- goal: functionMethod
functionMethod :: [Int]
functionMethod = shift [0, 10]
