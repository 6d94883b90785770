-- The library's loops run in constant space.
-- args: +RTS --max-heap 24M -RTS
-- skip: stress: too large for slices of one step
module Loops where

import Control.Monad (foldM, forM_, forever, replicateM_, when)
import Data.IORef
import Data.List (elemIndex, last, maximum, sum)

-- A list or a chain of calls this long would not fit the heap.
size :: Int
size = 1500000

main :: IO ()
main = do
  print (length [1 .. size], sum [1 .. size], maximum [1 .. size], last [1 .. size])
  print ([0 :: Int ..] !! size, elemIndex size [0 ..], all (> 0) [1 .. size])
  print (length (words (concat (replicate size "a\n"))), length (lines (replicate size '\n')))
  counter <- newIORef (0 :: Int)
  let count = readIORef counter >>= \n -> writeIORef counter $! n + 1
      stop = readIORef counter >>= \n -> when (n == 3 * size) (fail "stop")
  replicateM_ size count
  forM_ [1 .. size] (const count)
  forever (count >> stop) <|> (readIORef counter >>= print)
  foldM (\total n -> return $! total + n) 0 [1 .. size] >>= print
