-- The search space of an expression as a lazy tree, and strategies that walk it.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Control.Search.SearchTree
  ( SearchTree (..), someSearchTree, getSearchTree
  , isDefined, showSearchTree, searchTreeSize, limitSearchTree
  , ValueSequence, emptyVS, addVS, failVS, (|++|), vsToList
  , Strategy, dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith, diagStrategy
  , allValuesWith, allValuesDFS, allValuesBFS, allValuesIDS, allValuesIDSwith, allValuesDiag
  , getAllValuesWith, printAllValuesWith, printValuesWith, someValue, someValueWith
  ) where

import Data.List (diagonal)

-- The runtime knows the order of these constructors. `Fail (-1)` marks where a tree was cut.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree external

getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return (someSearchTree x)

isDefined :: a -> Bool
isDefined x = not (null (allValuesBFS (someSearchTree x)))

-- Draws the tree a node to a line, with `?` for a choice and `!` for a failure.
showSearchTree :: Show a => SearchTree a -> String
showSearchTree tree = drawing "" tree ""

drawing :: Show a => String -> SearchTree a -> ShowS
drawing _      (Value x)       = shows x . showChar '\n'
drawing _      (Fail _)        = showString "!\n"
drawing margin (Or left right) =
  showString "?\n" . branch "\x251C\x2500 " "\x2502  " left . branch "\x2514\x2500 " "   " right
  where branch line below tree = showString (margin ++ line) . drawing (margin ++ below) tree

-- The numbers of values, failures and choices.
searchTreeSize :: SearchTree a -> (Int, Int, Int)
searchTreeSize tree = countLeaves 0 0 [tree]

countLeaves :: Int -> Int -> [SearchTree a] -> (Int, Int, Int)
countLeaves values failures []             = (values, failures, values + failures - 1)
countLeaves values failures (tree : later) = values `seq` failures `seq` case tree of
  Value _       -> countLeaves (values + 1) failures later
  Fail _        -> countLeaves values (failures + 1) later
  Or left right -> countLeaves values failures (left : right : later)

-- Cuts off the choices below a depth, the root's being 0.
limitSearchTree :: Int -> SearchTree a -> SearchTree a
limitSearchTree depth tree = case tree of
    Or left right -> if depth < 0 then Fail (-1) else Or (limit left) (limit right)
    _             -> tree
  where limit subtree = limitSearchTree (depth - 1) subtree

----------------------------------------------------------------------------------------------------
-- Sequences of values

data ValueSequence a = ValueSequence [a]

emptyVS :: ValueSequence a
emptyVS = ValueSequence []

addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = ValueSequence (x : vsToList rest)

failVS :: Int -> ValueSequence a
failVS _ = emptyVS

(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
first |++| second = ValueSequence (vsToList first ++ vsToList second)

vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence xs) = xs

----------------------------------------------------------------------------------------------------
-- Strategies

type Strategy a = SearchTree a -> ValueSequence a

dfsStrategy, bfsStrategy, idsStrategy, diagStrategy :: Strategy a
dfsStrategy tree = ValueSequence (allValuesDFS tree)
bfsStrategy tree = ValueSequence (allValuesBFS tree)
idsStrategy tree = ValueSequence (allValuesIDS tree)
diagStrategy tree = ValueSequence (allValuesDiag tree)

idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith depth deepen tree = ValueSequence (allValuesIDSwith depth deepen tree)

allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

-- Depth first.
allValuesDFS :: SearchTree a -> [a]
allValuesDFS tree = valuesBefore tree []

valuesBefore :: SearchTree a -> [a] -> [a]
valuesBefore (Value x)       rest = x : rest
valuesBefore (Fail _)        rest = rest
valuesBefore (Or left right) rest = valuesBefore left (valuesBefore right rest)

-- Breadth first.
allValuesBFS :: SearchTree a -> [a]
allValuesBFS tree = [x | level <- levels [tree], Value x <- level]

-- Takes one node from each level in turn, so that deep values come early.
allValuesDiag :: SearchTree a -> [a]
allValuesDiag tree = [x | Value x <- diagonal (levels [tree])]

levels :: [SearchTree a] -> [[SearchTree a]]
levels []            = []
levels level@(_ : _) = level : levels [child | Or left right <- level, child <- [left, right]]

-- Iterative deepening.
allValuesIDS :: SearchTree a -> [a]
allValuesIDS tree = allValuesIDSwith 100 (* 2) tree

-- Searches depth first down to a bound. Each further round takes its bound from the function, and
-- goes on from the choices at which the last one stopped.
allValuesIDSwith :: Int -> (Int -> Int) -> SearchTree a -> [a]
allValuesIDSwith firstBound deepen root = search firstBound [(0, root)] []
  where
    search bound [] cut
      | null cut  = []
      | otherwise = search (max (bound + 1) (deepen bound)) (reverse cut) []
    search bound ((depth, tree) : later) cut = case tree of
      Value x -> x : search bound later cut
      Fail _  -> search bound later cut
      Or left right
        | depth < bound -> search bound ((depth + 1, left) : (depth + 1, right) : later) cut
        | otherwise     -> search bound later ((depth, tree) : cut)

getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = allValuesWith strategy <$> getSearchTree x

printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

-- Waits for a line of input after each value. On a terminal, that also ends the value's line.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x =
  getAllValuesWith strategy x >>= mapM_ (\v -> putStr (show v) >> getLine)

-- The first value in breadth. Fails if there is none.
someValue :: a -> a
someValue x = someValueWith bfsStrategy x

someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))
