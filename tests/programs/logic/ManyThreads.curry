-- More sides of `&` than the runtime treats as a few, together with sets, copies and errors.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import Data.List (sum)

variables :: Int -> [Int]
variables n = if n == 0 then [] else unknown : variables (n - 1)

positive :: [Int] -> Bool
positive xs = foldr (&) True (map (> 0) xs)

forked :: Int -> Bool
forked x = x =:= (0 ? 1)

-- goal: manyWaiting
-- skip: stress: too large for slices of one step
-- skip: board: too large for its memory
manyWaiting :: Bool
manyWaiting = positive xs & all (=:= 1) xs where xs = variables 100000

-- goal: prunedAtEachFork
prunedAtEachFork :: Int
prunedAtEachFork = (positive xs & all forked xs) &> sum xs where xs = variables 40

-- What follows a conjunction waits for all of it.
-- goal: inSequence
inSequence :: Int
inSequence = (nested xs & all forked xs) &> sum xs
  where xs = variables 40
        nested []       = True
        nested (y : ys) = (y > 0 & nested ys) && all (=:= 1) ys

-- The copy of the conjunction has none of its threads.
-- goal: copiedHalfway
copiedHalfway :: [Int]
copiedHalfway = (waits & (found =:= allValues (all (=:= 2) xs && waits &> sum xs) && all (=:= 1) xs)) &> found
  where xs    = variables 40
        waits = positive xs
        found free

-- goal: neededInSet
neededInSet :: Bool
neededInSet = waits & selectValue (set1 id waits) & all forked xs
  where xs    = variables 40
        waits = positive xs

-- Each side of the inner set waits for one variable from each search around it.
-- goal: throughTwoSets
throughTwoSets :: Int
throughTwoSets = (r =:= selectValue (set1 middle $!! xs) & all (=:= 2) xs) &> r
  where xs = variables 40
        r free
        middle outer = let ys = variables 40; s free
                       in (s =:= selectValue (set2 inner outer $!! ys) & all (=:= 3) ys) &> s
        inner as bs  = positive (zipWith (*) as bs) &> sum (zipWith (*) as bs)

-- Each value of the set lets the task outside bind the variable for the next.
-- goal: handshakes
handshakes :: Int
handshakes = (answer (tail xs) successors & head xs =:= 0) &> sum xs
  where xs = variables 40
        answer ys values = case ys of
          []       -> True
          y : rest -> y =:= head values && answer rest (tail values)
        successors = foldValues (++) [] (set1 (\ys -> (: []) $! anyOf ys + 1) $!! xs)

-- goal: afterAnError
afterAnError :: IO ()
afterAnError = do
    doSolve (waits & error "another side") `catch` \_ -> putStrLn "caught"
    doSolve (waits & all forked xs)
    print (sum xs)
  where xs    = variables 40
        waits = positive xs
