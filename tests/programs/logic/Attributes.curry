-- Attributed variables: a hook runs at every way of binding, before anything else does.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.AttributedVariables
import Control.Search.SetFunctions
import Control.Search.Unsafe

-- The variable is one of the list.
choices :: Attribute Int [Int]
choices = attribute "choices" (flip among)

among :: Int -> [Int] -> Bool
among x ns = case getAttribute choices x of
  _ | variableId x == 0 -> any (== x) ns
  Nothing               -> putAttribute choices x ns
  Just ms               -> let both = filter (`elem` ms) ns in not (null both) && putAttribute choices x both

-- Goals that wait for a constructor.
frozen :: Attribute a [() -> Bool]
frozen = attribute "frozen" (\goals x -> all (freeze x) goals)

freeze :: a -> (() -> Bool) -> Bool
freeze x goal | variableId x == 0 = goal ()
              | otherwise         = putAttribute frozen x (goal : maybe [] id (getAttribute frozen x))

spin :: Int -> Bool
spin n = n == 0 || spin (n - 1)

-- goal: unified
unified :: Int
unified | among x [1, 3] && x =:= anyOf [0 .. 4] = 6 `div` x where x free

-- goal: inTerms
inTerms :: (Int, Int)
inTerms | among x [1, 2] && among y [2, 3] && [Just x, Just y] =:= replicate 2 (Just (anyOf [1 .. 3])) = (x, y)
  where x, y free

-- goal: aliased
aliased :: Maybe [Int]
aliased | among x [1, 2, 3] && among y [2, 3, 4] && (x =:= y ? among z [9] && x =:= z) = getAttribute choices x
  where x, y, z free

name :: Int -> String
name 0 = error "the hook came too late"
name 1 = "one"
name 2 = "two"

-- goal: narrowedByFork
narrowedByFork :: String
narrowedByFork | among x [1, 2] = name x where x free

-- goal: narrowedWithoutFork
narrowedWithoutFork :: String
narrowedWithoutFork | among x [1, 2] = zero x ? one x
  where x free
        zero 0 = error "the hook came too late"
        one 1 = "one"

-- goal: matched
matched :: Int
matched | among x [1, 2] && (x =:<= anyOf [0, 1] ? anyOf [2, 3] =:<= x) = 6 `div` x where x free

-- goal: narrowedToConstructors
narrowedToConstructors :: [Bool]
narrowedToConstructors | freeze xs (\() -> not (null xs)) = take 1 (map not xs) where xs free

-- goal: twoAttributes
twoAttributes :: Int
twoAttributes | among x [1, 2, 3] && freeze y (\() -> odd y) && x =:= y && y =:= anyOf [1 .. 5] = x
  where x, y free

-- goal: undone
undone :: Maybe [Int]
undone | among x [1, 2] && (among x [2] ? deleteAttribute choices x ? True) = getAttribute choices x
  where x free

-- goal: copied
copied :: ([Int], Int)
copied | among x [1, 2] && length found == 2 && y =:= (2 ? 7) = (found, y)
  where x free
        found = allValues (x =:= anyOf [0 .. 5] &> x)
        y     = selectValue (set1 (\n -> let v free in among v [1 .. n] &> v) 3)

-- goal: narrowedFromSet
narrowedFromSet :: (Int, [String])
narrowedFromSet | among x [1, 2] && length names == 1 = (x, names)
  where x free
        names = sortValues (set1 name x)

-- The other side is woken, and would raise the error at the end of a slice.
-- goal: otherSidesWait
-- args: +RTS --slice 7
otherSidesWait :: Int
otherSidesWait | freeze x (\() -> spin 500 && x > 0) && (6 `div` x > 0 & x =:= (0 ? 2)) = x where x free

-- goal: hookWaits
hookWaits :: (Int, Int)
hookWaits | freeze x (\() -> x < y) && (x =:= 2 & y =:= (1 ? 3)) = (x, y) where x, y free

-- goal: putOffComesFirst
-- args: +RTS --search dfs
putOffComesFirst :: Int
putOffComesFirst = (putOff False &> anyOf [error "an error", 1]) ? (putOff False &> error "an error")
                 ? (putOff False &> length [1 :: Int ..]) ? (putOff False &> let n = n + 1 in n)
                 ? (putOff False &> 2) ? (putOff (x =:= 2) &> x + 1)
                 ? (putOff (x =:= 4) &> head (allValues x)) ? (putOff (x =:= 5) && catchUp () &> variableId x)
  where x free

-- goal: inActions
inActions :: IO ()
inActions = do
    attempt (doSolve (putOff False) >> putStrLn "too early")
    doSolve (putOff (y =:= True)) >> putStr "bound: " >> print (variableId y == 0)
    doSolve (among x [1, 2])
    attempt (doSolve (among x [2] && failed))
    print (getAttribute choices x)
    attempt (doSolve (x =:= 3) >> putStrLn "too early")
    attempt (doSolve (freeze x (\() -> error "in a hook") && x =:= 1))
    doSolve (x =:= 1) >> print x
  where x, y free
        attempt action = action `catch` \_ -> putStrLn "rejected"

-- goal: outside
-- status: 1
-- stderr: cannot constrain a variable of its argument
outside :: Bool
outside = selectValue (set1 (`among` [1]) x) where x free
