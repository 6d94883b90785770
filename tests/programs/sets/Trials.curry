-- A set that needs no search of its own, or only begins without one.
-- build: together

import Control.Search.SetFunctions

data Cell = Wall | Door Int | Trap Int

toll :: Cell -> Int
toll (Door n)         = n
toll (Trap n) | n > 2 = 2 * n

-- These hide what they do from the compiler.
tolls, halves :: Cell -> Values Int
tolls  = set1 (head [toll, undefinedToll]) where undefinedToll _ = failed
halves = set1 (\cell -> let n = toll cell; k = anyOf [1 .. n] in (k + k == n) &> k)

lateFailure :: Int -> [Int]
lateFailure n = [n, if n > 0 then n else failed]

both :: Int -> Int
both n = n ? n + 1

narrowing :: Int -> [Bool]
narrowing n | length xs == n && and xs = xs where xs = take 2 unknown

wins :: Int -> Int
wins n | rest >= 0 && isEmpty (set1 wins rest) = rest where rest = n - (1 ? 3 ? 4)

count :: Int -> Int
count n = if n == 0 then 0 else 1 + count (n - 1)

-- goal: plain
plain :: [[Int]]
plain = [sortValues (set cell) | set <- [set1 toll, tolls, halves], cell <- [Wall, Door 4, Trap 1, Trap 3]]

-- goal: argumentChooses
argumentChooses :: (Int, [Int], [Int])
argumentChooses = (n, sortValues (set1 toll (Trap n)), sortValues (halves (Trap n))) where n = 1 ? 3 ? failed ? 4

-- goal: argumentIsFree
argumentIsFree :: (Bool, Bool)
argumentIsFree = (isEmpty (set1 solve b), b) where b free

-- goal: failsInside
failsInside :: [[[Int]]]
failsInside = map (sortValues . set1 lateFailure) [0, 1]

-- goal: firstAndOthers
firstAndOthers :: (Int, Bool, [Int])
firstAndOthers = (selectValue (set1 both 1), notEmpty (set1 both 1), sortValues (set1 both 1))

-- goal: narrowsInside
narrowsInside :: [Bool]
narrowsInside = selectValue (set1 narrowing 2)

-- The argument is evaluated inside, under a choice that is open outside.
-- goal: evaluatesArgument
evaluatesArgument :: (Int, Int, Int)
evaluatesArgument = k `seq` (selectValue (halves (Door n)), n, k) where { k = 1 ? 2 ? 3; n = count (2 * k) }

-- goal: nested
nested :: [Int]
nested = filter (isEmpty . set1 wins) [0 .. 16]

-- goal: long
-- skip: stress board: it is deep
long :: Int
long = selectValue (set1 (\n -> count n ? n) 300000)

-- goal: keepsFunctions
keepsFunctions :: Int
keepsFunctions = selectValue (set1 (\n -> (+) (n ? 2 * n)) 1) 10

-- goal: raises
-- status: 1
-- stderr: inside
raises :: Bool
raises = isEmpty (set1 (\n -> failed ? error "inside" ? n) True)
