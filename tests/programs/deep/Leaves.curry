-- A search that fails on all but one of 2^n leaves needs little memory, whatever its shape.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Size (size)

bits :: Int -> [Bool]
bits n = if n == 0 then [] else (False ? True) : bits (n - 1)

number :: [Bool] -> Int
number = foldl (\n bit -> 2 * n + (if bit then 1 else 0)) 0

wanted :: Int -> Int
wanted n = n == 1000 &> n

between :: Int -> Int -> Int
between low high | low == high = low
                 | otherwise   = between low middle ? between (middle + 1) high
  where middle = (low + high) `div` 2

-- goal: balanced
-- args: 23 +RTS --max-heap 256M
-- skip: emulated stress -O0: too long a run
-- goal: balanced
-- args: 12
balanced :: Int
balanced = wanted (between 1 (2 ^ size))

-- goal: sharedChoices
-- args: 23 +RTS --max-heap 256M
-- skip: emulated stress -O0: too long a run
-- goal: sharedChoices
-- args: 12
sharedChoices :: Int
sharedChoices = wanted (count size 0)
  where count :: Int -> Int -> Int
        count n total = if n == 0 then total else (count (n - 1) $! 2 * total + (0 ? 1))

-- goal: listOfChoices
-- args: 20 +RTS --max-heap 32M
-- skip: emulated stress -O0: too long a run
-- goal: listOfChoices
-- args: 12
listOfChoices :: Int
listOfChoices = wanted (number (bits size))

-- goal: comb
-- args: 23 +RTS --max-heap 256M
-- skip: emulated stress -O0: too long a run
-- goal: comb
-- args: 12
comb :: Int
comb = wanted (anyOf [1 .. 2 ^ size])

-- goal: narrowed
-- args: 20 +RTS --max-heap 32M
-- skip: emulated stress -O0: too long a run
-- goal: narrowed
-- args: 12
narrowed :: Int
narrowed = wanted (number (map (\_ -> unknown) [1 .. size]))

-- goal: insideSet
-- args: 23 +RTS --max-heap 256M
-- skip: emulated stress -O0: too long a run
-- goal: insideSet
-- args: 12
insideSet :: [Int]
insideSet = sortValues (set1 (\n -> wanted (between 1 (2 ^ n))) size)

-- goal: insideAction
-- args: 23 +RTS --max-heap 256M
-- skip: emulated stress -O0: too long a run
-- goal: insideAction
-- args: 12
insideAction :: IO ()
insideAction = print (wanted (between 1 (2 ^ size)))

-- goal: insideCatch
-- args: 23 +RTS --max-heap 32M
-- skip: emulated stress -O0: too long a run
-- goal: insideCatch
-- args: 12
insideCatch :: IO ()
insideCatch = insideAction `catch` print

-- goal: combInsideCatch
-- args: 20 +RTS --max-heap 8M
-- skip: emulated stress -O0: too long a run
-- goal: combInsideCatch
-- args: 12
combInsideCatch :: IO ()
combInsideCatch = print comb `catch` print

-- The handler sees `x`, so that one binding is undone after all the others have been forgotten.
-- goal: bindingsInsideCatch
-- args: 17 +RTS --max-heap 4M
-- skip: stress: too large for slices of one step
-- goal: bindingsInsideCatch
-- args: 6
bindingsInsideCatch :: IO ()
bindingsInsideCatch = doSolve (x =:= 1 && all (> 0) (map copy [1 .. 2 ^ size]) && False)
                      `catch` \_ -> doSolve (x =:= 2) >> print (x :: Int)
  where x free
        copy n = let m free in m =:= n &> (m :: Int)

-- goal: setInsideCatch
-- args: 16 +RTS --max-heap 4M
-- skip: stress: too large for slices of one step
setInsideCatch :: IO ()
setInsideCatch = each `catch` print
  where each = values2list (set1 from 0) >>= mapM_ bind . take (2 ^ size)
        bind n = doSolve (unknown =:= n) >> (return () `catch` print)
        from n = n ? (from $! n + 1 :: Int)
