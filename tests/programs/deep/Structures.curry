-- Structures of any depth are normalised, unified, copied and collected. The first argument is the
-- depth. tests/running.rs prints them.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Data.IORef
import Size (size)

data Tree = Leaf | Node Tree Bool

tower :: Int -> Tree -> Tree
tower n base = if n == 0 then base else Node (tower (n - 1) base) True

height :: Tree -> Int
height = go 0
  where go n Leaf          = n
        go n (Node tree _) = (go $! n + 1) tree

-- goal: normalised
-- args: 10000000
-- skip: emulated stress -O0: too long a run
-- goal: normalised
-- args: 100000
normalised :: Int
normalised = height $## tower size Leaf

-- goal: unified
-- args: 10000000
-- skip: emulated stress -O0: too long a run
-- goal: unified
-- args: 100000
unified :: (Tree, Int)
unified = (x =:= tower size y && x =:= tower size Leaf) &> (y, height x) where x, y free

-- goal: occursAtTheBottom
-- args: 100000
-- status: 2
-- stderr: no value
occursAtTheBottom :: Bool
occursAtTheBottom = x =:= tower size x where x free

-- goal: matched
-- args: 100000
matched :: Tree
matched = tower size x =:<= tower (size + 1) Leaf &> x where x free

-- goal: outOfSet
-- args: 100000
outOfSet :: Int
outOfSet = height (selectValue (set2 tower size Leaf))

-- goal: choiceAtTheBottom
-- skip: board: two such stacks do not fit into 16 MB
-- args: 100000
choiceAtTheBottom :: Int
choiceAtTheBottom = foldr (\x rest -> x - negate rest) (0 ? failed ? 1) [1 .. size]

-- Switching tasks must not keep the chain of decided choices from being shortened.
-- goal: chainOfChoices
-- args: 300000 +RTS --slice 100000
-- skip: board: the chain does not fit into 16 MB
-- skip: stress: too large for slices of one step
chainOfChoices :: Int
chainOfChoices = let n = foldl (?) 0 [1 .. size] in n == 5 &> n

-- goal: waitAtTheBottom
-- args: 100000
waitAtTheBottom :: Int
waitAtTheBottom = (y =:= foldr (\x rest -> x - negate rest) x [1 .. size] & x =:= 1) &> y where x, y free

-- goal: chainOfVariables
-- args: 100000
chainOfVariables :: Bool
chainOfVariables = (and (zipWith (=:=) xs (tail xs)) && head xs =:= True) &> and xs
  where xs = map (\_ -> unknown) [1 .. size]

-- goal: narrowedList
-- args: 100000
narrowedList :: Int
narrowedList = xs ++ [x] =:= [1 .. size] &> x where xs, x free

-- goal: streamInSearch
-- args: 100000 +RTS --max-heap 1M
streamInSearch :: Int
streamInSearch = [1 ..] !! size ? [2 ..] !! size

-- goal: streamAfterChoice
-- skip: -O0: the waiting task keeps the head of the list, which is built before the fork
-- args: 100000 +RTS --max-heap 1M
streamAfterChoice :: Int
streamAfterChoice = (\start -> [start ..] !! size) $! (1 ? 2)

-- goal: streamInSet
-- args: 100000 +RTS --max-heap 1M
streamInSet :: Int
streamInSet = selectValue (set1 (\n -> [1 ..] !! n) size)

-- Each slice that ends leaves a branch behind, so the limit does not hold for slices of one step.
-- goal: streamOfValues
-- args: 200000 +RTS --max-heap 8M
-- skip: stress: too large for slices of one step
-- goal: streamOfValues
-- args: 20000
streamOfValues :: Int
streamOfValues = foldValues max 0 (filterValues (>= size) (set1 (\n -> anyOf [1 .. n]) size))

-- goal: searchesInActionLoop
-- args: 200000 +RTS --max-heap 4M
searchesInActionLoop :: IO ()
searchesInActionLoop = do
  latest <- newIORef 0
  mapM_ (\n -> writeIORef latest $! (failed ? n ? failed)) [1 .. size]
  readIORef latest >>= print

-- goal: chainOfMatches
-- args: 200000
chainOfMatches :: Int
chainOfMatches = pass size ([1], 2)

pair :: a -> b -> (a, b)
pair x y = (x, y)

pass :: Int -> ([Int], Int) -> Int
pass n (pair xs y) = if n == 0 then y else head xs `seq` pass (n - 1) (xs, y)

-- goal: streamIntoSet
-- args: 100000 +RTS --max-heap 1M
streamIntoSet :: [Int]
streamIntoSet = sortValues (set1 (!! size) [0 ..])
