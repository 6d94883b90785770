-- Search that takes in every choice of an expression, as a list or as a tree.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.AllValues
import Control.Search.SearchTree
import Control.Search.Unsafe (allValues, isFail, oneValue)
import Control.SetFunctions
import Data.List (sort)

loop :: a
loop = loop

coin :: Int
coin = 0 ? 1

from :: Int -> Int
from n = n ? from (n + 1)

-- goal: everyChoice
everyChoice :: [Int]
everyChoice = sort (allValues (coin + coin))

-- goal: sharingInside
sharingInside :: [Int]
sharingInside = let c = coin in sort (allValues (c + c))

-- goal: normalForms
normalForms :: [[Int]]
normalForms = sort (allValues [coin, failed ? 2])

-- goal: failures
failures :: (Bool, Bool, Maybe Int)
failures = (isFail [head []], isFail (failed ? ()), oneValue failed)

-- goal: narrowing
narrowing :: [(Bool, Bool)]
narrowing = sort (allValues (let x free in (x, not x)))

-- goal: lazyList
lazyList :: Int
lazyList = length (take 100 (allValues (from 0)))

-- goal: fair
fair :: Maybe Int
fair = oneValue (loop ? 1 ? loop)

-- goal: decidedOutside
decidedOutside :: (Int, [Int])
decidedOutside = let c = coin in c `seq` (c, allValues c)

-- goal: nested
nested :: [[Int]]
nested = sort (allValues (sort (allValues coin) ? allValues 2))

-- goal: insideSet
insideSet :: [Int]
insideSet = sortValues (set1 (\n -> length (allValues coin) ? n) 1)

-- goal: aroundSet
aroundSet :: [[Int]]
aroundSet = sort (allValues (sortValues (set1 (? 5) coin)))

-- goal: cyclicArgument
cyclicArgument :: [[Int]]
cyclicArgument = let xs = coin : xs in sort (allValues (take 2 xs))

-- goal: inActions
inActions :: IO ()
inActions = do
  getAllValues coin >>= print . sort
  getOneValue (failed :: Int) >>= print
  getAllFailures (anyOf [1 .. 4 :: Int]) (solve . even) >>= print . sort
  (getAllValues (error "inside" :: Int) >>= print . length) `catch` \_ -> putStrLn "caught"

-- goal: tree
tree :: SearchTree Int
tree = someSearchTree ((1 ? failed) ? 3)

-- goal: treeOfSharedChoice
treeOfSharedChoice :: SearchTree Int
treeOfSharedChoice = someSearchTree (let c = coin in c + c)

-- goal: treeOrders
treeOrders :: ([Int], [Int])
treeOrders = let t = someSearchTree (((1 ? 2) ? 3) ? 4) in (allValuesDFS t, allValuesBFS t)

-- goal: treeOfNarrowing
treeOfNarrowing :: [Ordering]
treeOfNarrowing = allValuesDFS (someSearchTree (let x free in fromEnum x `seq` x))

-- goal: endlessTree
endlessTree :: ([Int], [Int])
endlessTree = let t = someSearchTree (from 0) in (take 3 (allValuesDFS t), take 3 (allValuesIDS t))

-- goal: subtreesInAnyOrder
subtreesInAnyOrder :: ([(Int, Int)], [(Int, Int)])
subtreesInAnyOrder = case someSearchTree (let c = coin in (c, c + coin)) of
  Or left right -> (allValuesDFS right, allValuesDFS left)

-- goal: loopInOtherSubtree
loopInOtherSubtree :: SearchTree Int
loopInOtherSubtree = case someSearchTree (loop ? 1) of Or _ right -> right

-- goal: treeSharedByTasks
treeSharedByTasks :: [Int]
treeSharedByTasks = case someSearchTree ((0 ? 10) + coin) of
  Or left right -> allValuesDFS (left ? right)
