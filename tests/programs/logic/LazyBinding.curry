-- `=:<=` binds variables to unevaluated terms, which must not be taken for evaluated or for fresh.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import System.IO.Unsafe (spawnConstraint)

data Nat = Z | S Nat

coin :: Bool
coin = True ? False

-- Evaluates and returns its second argument, and is too recursive for the optimiser to see through.
after :: Int -> a -> a
after n x = if n == 0 then x else after (n - 1) x

-- goal: forcedAgain
forcedAgain :: Int
forcedAgain = x `seq` (x =:<= coin &> (x `seq` 1)) where x free

-- goal: forcedAgainInAThunk
forcedAgainInAThunk :: (Bool, Int)
forcedAgainInAThunk = x `seq` (x =:<= coin, x `seq` 1) where x free

-- goal: resultForcedAgain
resultForcedAgain :: Int
resultForcedAgain = let y = after 3 x in y `seq` (x =:<= coin &> (y `seq` 1)) where x free

-- goal: forcedAgainByTheCallee
forcedAgainByTheCallee :: Int
forcedAgainByTheCallee = around 3 x (x =:<= coin) where x free

around :: Int -> a -> b -> Int
around n x y = x `seq` y `seq` x `seq` (if n == 0 then 1 else 1 + around (n - 1) () ())

-- The binding forks, so that the frame of `inOrder` is stored and resumed.
-- goal: notForcedAgain
notForcedAgain :: Int
notForcedAgain = inOrder 3 x (x =:<= failed && (True ? True)) + inOrder 0 y (y =:<= failed)
  where x, y free

inOrder :: Int -> Bool -> Bool -> Int
inOrder n x y = x `seq` y `seq` (if n == 0 then 1 else 1 + inOrder (n - 1) True True)

-- goal: boundAfterTheValueIsNormal
boundAfterTheValueIsNormal :: Maybe Bool
boundAfterTheValueIsNormal = spawnConstraint (x =:<= not coin) (Just x) where x free

twice :: a -> (a, a)
twice x = (x, after 3 x)

same :: Data a => (a, a) -> ()
same (twice _) = ()

-- goal: repeatedBehindACall
-- status: 2
-- stderr: no value
repeatedBehindACall :: ()
repeatedBehindACall = same (y, S y) ? same (S y, y) ? same (S y, S failed) ? same (y, failed)
                    ? same (S (S (S y)), y) ? same ([Z, y], [Z, S y])
  where y free

-- goal: repeatedBehindACallBinds
repeatedBehindACallBinds :: (Nat, Nat)
repeatedBehindACallBinds = same ((y, S Z), (S (Z ? z), z)) `seq` (y, z) where y, z free

-- goal: partRepeated
-- status: 2
-- stderr: no value
partRepeated :: Bool
partRepeated = withTail ([Z, y], [failed])
  where y free
        withTail (andTail _) = True

andTail :: [a] -> ([a], [a])
andTail xs = (xs, tail xs)

-- goal: repeatedThroughAnotherPattern
-- status: 2
-- stderr: no value
repeatedThroughAnotherPattern :: Bool
repeatedThroughAnotherPattern = outer ([Z, y], failed) where y free
                                                             outer (andLast _) = True

andLast :: Data a => [a] -> ([a], a)
andLast xs = (xs, final xs) where final (_ ++ [x]) = x

-- goal: freshVariablesStayLazy
freshVariablesStayLazy :: Int
freshVariablesStayLazy = count ([y, Z, failed], [failed, failed, failed])
  where y free
        count (asLong xs) = length xs

asLong :: Data a => [a] -> ([a], [a])
asLong xs = (xs, map (\_ -> unknown) xs)

-- goal: cyclicArgument
cyclicArgument :: Bool
cyclicArgument = start (ones, failed :: Nat)
  where ones = S Z : ones
        start (nonEmpty _ _) = True

nonEmpty :: [a] -> b -> ([a], b)
nonEmpty xs y = (xs, tail (tail xs) `seq` y)

-- What one match has bound is nothing special to the next.
-- goal: matchedTwice
matchedTwice :: Bool
matchedTwice = x =:<= Just y && after 3 x =:<= Just (failed :: Nat) where x, y free

-- Each would take many minutes if a variable cost as much as all that came before it.
-- goal: manyVariables
-- skip: emulated stress: too long a run
manyVariables :: (Int, Bool)
manyVariables = length long `seq` (count (long, long), chain 300000 unknown)
  where long = replicate 300000 Z
        count (asLong xs) = length xs
        chain :: Int -> Nat -> Bool
        chain n x = let y free in x =:<= y && (if n == 0 then y =:= S Z else chain (n - 1) y)
                                           && (n < 300000 || x =:= S Z)

-- A conjunction that has failed leaves no side for the next alternative to run.
-- goal: failedConjunctionLeavesNothing
failedConjunctionLeavesNothing :: Bool
failedConjunctionLeavesNothing = both ? (x `seq` both) ? (spawnConstraint (ensureNotFree y) True)
  where x    = False ? False
        both = solve x & failed
        y free
