-- The options of a built program. tests/running.rs looks closer at what they write.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import System.Environment (getArgs)

from :: Int -> Int
from n = n ? from (n + 1)

-- goal: lopsided
-- args: +RTS --search dfs
-- order: exact
-- goal: lopsided
-- args: +RTS --search bfs -RTS
-- order: exact
-- goal: lopsided
-- args: +RTS --search fair
-- goal: lopsided
-- env: SPRITE_RTS=--search bfs --first 2
-- order: exact
-- goal: lopsided
-- env: SPRITE_RTS=--search bfs --first 2
-- args: +RTS --search=dfs
-- order: exact
-- goal: lopsided
-- args: +RTS --first 100
-- goal: lopsided
-- args: +RTS --slice 1 --nursery 1K --stack 4K
-- goal: lopsided
-- args: +RTS --stats
-- stderr: forks           3
-- goal: lopsided
-- args: +RTS --first 0
-- status: 1
-- stderr: --first needs a positive number, not `0`
-- goal: lopsided
-- args: +RTS --first 99999999999999999999999
-- status: 1
-- stderr: --first needs
-- goal: lopsided
-- args: +RTS --first -RTS 1
-- status: 1
-- stderr: --first needs
-- goal: lopsided
-- args: +RTS --search best
-- status: 1
-- stderr: fair, dfs or bfs
-- goal: lopsided
-- args: +RTS --max-heap 12Q
-- status: 1
-- stderr: a size such as 512M
-- goal: lopsided
-- args: +RTS --max-heap 1
-- status: 1
-- stderr: --max-heap
-- goal: lopsided
-- env: SPRITE_RTS=--fast
-- status: 1
-- stderr: unknown runtime option `--fast`
-- goal: lopsided
-- args: +RTS --search-tree missing/tree.dot
-- status: 1
-- stderr: missing/tree.dot
lopsided :: Int
lopsided = ((1 ? 2) ? 3) ? 4

-- goal: depthFirst
-- args: +RTS --search dfs
-- order: exact
depthFirst :: (Bool, Ordering)
depthFirst = (aValue, aValue)

-- goal: endless
-- args: +RTS --first 3 --search dfs
-- order: exact
endless :: Int
endless = from 0

-- goal: leftRecursive
-- args: +RTS --first 3 --search bfs
-- order: exact
leftRecursive :: Int
leftRecursive = leftRecursive + 1 ? 0

-- goal: arguments
-- args: a +RTS --first 1 -RTS 'b c' --stats +RTS --search dfs
-- goal: arguments
-- args: a --RTS +RTS --first
arguments :: IO [String]
arguments = getArgs

-- goal: valuesBeforeHeapLimit
-- args: +RTS --search dfs --max-heap 2M
-- status: 1
-- stderr: --max-heap
valuesBeforeHeapLimit :: Int
valuesBeforeHeapLimit = 1 ? 2 ? head (reverse [1 ..])

-- goal: recursionPastHeapLimit
-- args: +RTS --max-heap 2M
-- status: 1
-- stderr: --max-heap
recursionPastHeapLimit :: Int
recursionPastHeapLimit = foldr (-) 0 [1 ..]

-- goal: queuePastHeapLimit
-- args: +RTS --search bfs --max-heap 2M
-- status: 1
-- stderr: --max-heap
queuePastHeapLimit :: Int
queuePastHeapLimit = queuePastHeapLimit ? queuePastHeapLimit

-- goal: outputBeforeHeapLimit
-- args: +RTS --max-heap 2M
-- status: 1
-- stderr: --max-heap
outputBeforeHeapLimit :: IO ()
outputBeforeHeapLimit = putStrLn "kept" >> print (head (reverse [1 :: Int ..]))
