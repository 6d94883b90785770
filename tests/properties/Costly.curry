-- True properties, of which all but the last take far too long on some large arguments.
import Control.Search.SearchTree
import Control.Search.SetFunctions
import System.IO.Unsafe (unsafePerformIO)
import Test.Prop

data Tree = Leaf | Fork Tree Tree

fib :: Int -> Int
fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)

sublist :: [a] -> [a]
sublist []       = []
sublist (x : xs) = (x : sublist xs) ? sublist xs

calls, searches, catches, cheap :: [Bool] -> Prop
calls xs    = always (fib (length xs) >= 0)
searches xs = length (sortValues (set1 sublist xs)) `is` (== 2 ^ length xs)
catches xs  = always (unsafePerformIO ((return $! fib (length xs) >= 0) `catch` \_ -> return False))

counts, power, spins :: Int -> Prop
counts n = length (reverse [1 .. n]) -=- max 0 n
power n  = always (2 ^ abs n > n)
spins n  = always (n < 5000 || spins' n)
  where spins' k = spins' (k + 1)

-- Its text is exponentially larger than its graph.
full, full'spec :: [Bool] -> Tree
full xs      = foldr (\_ half -> Fork half half) Leaf xs
full'spec xs = full xs

data Slow = Slow Int

genSlow :: SearchTree Slow
genSlow = from 0
  where from n = fib (n `div` 2) `seq` Or (Value (Slow n)) (from (n + 1))

generates :: Slow -> Prop
generates (Slow n) = always (n >= 0)

cheap xs = reverse (reverse xs) -=- xs
