-- A set that has given many values is searched a little ahead of demand, and no program can tell.
-- Depth-first order puts each trap just behind the last value that is read.
-- build: together
-- args: +RTS --search dfs
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import Data.List             (sum)
import Debug.Trace           (trace)
import System.IO.Unsafe      (isVar)

-- The numbers from 1 to 300, and then whatever the argument gives.
before :: Int -> Int
before trap = from 1 where from n = if n > 300 then trap else n ? from (n + 1)

-- goal: keepsTheOrder
keepsTheOrder :: Bool
keepsTheOrder = allValues (before (before 0)) == [1 .. 300] ++ [1 .. 300] ++ [0]

-- goal: endsWithFailures
endsWithFailures :: Int
endsWithFailures = length (allValues (before (before 0 < 0 &> 0)))

-- goal: stopsBeforeTraps
stopsBeforeTraps :: [Int]
stopsBeforeTraps =
  [ read300 (allValues (before (error "not needed")))
  , read300 (allValues (before (head (allValues (error "not needed")))))
  , read300 (allValues (before (length [1 ..])))
  , read300 (allValues (before (foldr (-) 0 [1 ..])))
  , read300 (allValues (before (length (allValues (anyOf [1 ..])))))
  , read300 (allValues (before (unknown + 1)))
  , read300 (allValues (before (trace "not needed\n" 0))) ]
  where read300 = sum . take 300

-- goal: bindsNothingOutside
bindsNothingOutside :: Bool
bindsNothingOutside = valueOf 300 (set1 (\b -> before (b &> 0)) (x =:= True)) &> isVar x
  where x free

-- goal: forksNothingOutside
forksNothingOutside :: Bool
forksNothingOutside = valueOf 300 (set1 before (0 ? 1))

-- goal: goesOnInEachBranch
goesOnInEachBranch :: Int
goesOnInEachBranch = xs !! 200 > 0 &> (let n = 100 ? 250 in n `seq` sum (drop n xs))
  where xs = allValues (before 0)

-- goal: nests
nests :: Int
nests = sum (allValues (let n = before failed in n `seq` sum (take n (allValues (before 0)))))

-- goal: raisesAfterItsValues
raisesAfterItsValues :: IO ()
raisesAfterItsValues = do
  let xs = allValues (before (error "the last"))
  print (sum (take 300 xs))
  print (xs !! 300) `catch` print
