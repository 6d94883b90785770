-- A search on a copy shares what holds no choice, variable or effect. That must change no value.
-- The tables are long enough to be stamped, and each is searched more than once.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SearchTree
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues, isFail, oneValue, rewriteAll)
import Data.List (sort)

coin :: Int
coin = 0 ? 1

-- Evaluates the cells of a list, and none of its elements.
spine :: [a] -> [a]
spine xs = length xs `seq` xs

padded :: Int -> [Int] -> [Int]
padded n rest = spine (map (* 2) [1 .. n] ++ rest)

twice :: (a -> b) -> a -> (b, b)
twice search x = (search x, search x)

lasts :: [Int] -> [Int]
lasts xs = sort (allValues (last' xs))

last' :: [a] -> a
last' (x : xs) = if null xs then x else last' xs

-- The search decides its own copy of the choice, and the one outside stays open.
-- goal: choiceAtTheEnd
choiceAtTheEnd :: (([Int], [Int]), Int, [Int])
choiceAtTheEnd = (twice lasts table, last' table, lasts table) where table = padded 40 [coin]

-- goal: variableAtTheEnd
variableAtTheEnd :: (([Bool], [Bool]), Bool)
variableAtTheEnd = (twice (\t -> sort (allValues (not (last' t)))) table, x)
  where table = spine (replicate 40 True ++ [x])
        x free

-- A failure in shared data is the search's own, also when a set inside it has the data as argument.
-- goal: sharedFailure
sharedFailure :: (([Int], [Int]), Bool, [[Int]], [Int], Int)
sharedFailure = ( twice lasts table, isFail table, allValues (sortValues (set1 last' table))
                , allValues (last' table ? 7), searchTreeSize' (someSearchTree (last' table)) )
  where table = padded 40 [head []]
        searchTreeSize' tree = case searchTreeSize tree of (_, failures, _) -> failures

-- goal: failureInsideSet
failureInsideSet :: [Maybe Int]
failureInsideSet = sortValues (set1 (\t -> oneValue (last' t)) (padded 40 [head []]))

-- A call that holds a function with a choice is not shared, be the function in a literal or not.
-- goal: heldFunctions
heldFunctions :: (([Int], [Int]), ([Int], [Int]), Int)
heldFunctions = (twice lasts fromLiteral, twice lasts fromTable, last' fromTable)
  where fromLiteral = spine (map ($ 1) [negate, negate, orNext])
        functions   = id $!! (map (+) [1 .. 40] ++ [orNext])
        fromTable   = map ($ 5) functions

orNext :: Int -> Int
orNext n = n ? n + 1

-- One task finds the table harmless, and the other finds a choice in it.
-- goal: harmlessInOneBranch
harmlessInOneBranch :: ([Int], [Int])
harmlessInOneBranch = last' table `seq` twice (\t -> sort (allValues (sum' (last' t)))) table
  where table = spine (replicate 40 [] ++ [[3] ? [coin] ? [4] ? [coin + 5]])

sum' :: [Int] -> Int
sum' = foldr (+) 0

-- The same for the copies of a set, which a choice in its argument makes.
-- goal: harmlessInOneCopy
harmlessInOneCopy :: [([Int], [Int])]
harmlessInOneCopy = sortValues (set1 search ([3] ? [coin] ? [4]))
  where search xs = let table = spine (replicate 40 [length (spine [1 .. 9])] ++ [xs])
                    in table `seq` xs `seq` twice (\t -> sort (allValues (sum' (last' t)))) table

-- Each task has its own elements, and values take them out of a set.
-- goal: linkedElements
linkedElements :: [Int]
linkedElements = x `seq` [ sum' (selectValue (set1 (drop k) table)) | k <- [0, 1, 20] ]
                      ++ [ sum' part | k <- [0, 1, 20], Just part <- [oneValue (drop k table)] ]
  where x     = 0 ? 1 ? 2
        table = map (+ x) [1 .. 60]

-- What a search made under its own choices leaves it as it was there.
-- goal: madeInside
madeInside :: [Int]
madeInside = sort (map sum' (allValues (searched (map (+ coin) [1 .. 60]))))
  where searched table = isFail table `seq` (id $!! table) `seq` isFail table `seq` table

-- goal: functionsOut
functionsOut :: [Int]
functionsOut = sort [ f k | f <- values, k <- [1, 50] ]
  where values    = allValues (indexing (padded 60 []) coin)
        indexing table c = c `seq` table `seq` \k -> table !! k + c

-- The alternatives of a copied choice are the copy's own.
-- goal: choiceOfCalls
choiceOfCalls :: ([Int], Int)
choiceOfCalls = (sort (allValues (sum' table)), sum' table)
  where table = spine (choices 20)
        choices n = [sum' [1 .. n] ? sum' [2 .. n], 1]

-- goal: cycles
cycles :: (([[Int]], [[Int]]), [[Int]])
cycles = (twice (\t -> allValues (take 3 (drop 39 t))) ring, sort (allValues (take 3 coins)))
  where ring  = let cells = [1 .. 40] ++ cells in cells !! 50 `seq` cells
        coins = let cells = coin : 7 : cells in cells

-- A cyclic term has no normal form, even after a search has shared it.
-- goal: cycleIsNoValue
cycleIsNoValue :: (Maybe Int, Maybe [Int])
cycleIsNoValue = ring !! 50 `seq` (oneValue (head ring), oneValue (ring ? [1]))
  where ring = [1 .. 40] ++ ring

-- goal: rewriting
rewriting :: ([Int], [Int], [Int])
rewriting = table `seq` (rewriteAll (sum' table), rewriteAll (x =:= 1 &> sum' table), rewriteAll (head table))
  where table = padded 40 []
        x :: Int
        x free
