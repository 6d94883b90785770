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

-- The choices of a computation, and what each leads to. The runtime knows the order of these
-- constructors.
data SearchTree a
  = Value a                          -- a value, in normal form
  | Fail Int                         -- no value; `Fail (-1)` marks where a tree was cut
  | Or (SearchTree a) (SearchTree a) -- a choice

-- The tree of an expression, which is built as it is needed. It takes in the choices that the
-- expression shares with its context, so it can depend on what has been evaluated before.
someSearchTree :: a -> SearchTree a
someSearchTree external

-- `someSearchTree` as an action.
getSearchTree :: a -> IO (SearchTree a)
getSearchTree x = return (someSearchTree x)

-- Whether the expression has a value. It searches breadth first.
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

-- The numbers of values, failures and choices: `searchTreeSize (Or (Value 1) (Fail 0))` gives
-- `(1, 1, 1)`.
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

-- The values that a strategy finds, in its order.
data ValueSequence a = ValueSequence [a]

-- The sequence with no value.
emptyVS :: ValueSequence a
emptyVS = ValueSequence []

-- Puts a value before a sequence.
addVS :: a -> ValueSequence a -> ValueSequence a
addVS x rest = ValueSequence (x : vsToList rest)

-- The sequence for a `Fail` with this number. It is empty.
failVS :: Int -> ValueSequence a
failVS _ = emptyVS

-- One sequence and then the other.
(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
first |++| second = ValueSequence (vsToList first ++ vsToList second)

-- The values of a sequence, in order.
vsToList :: ValueSequence a -> [a]
vsToList (ValueSequence xs) = xs

----------------------------------------------------------------------------------------------------
-- Strategies

-- A way to walk a tree and collect its values.
type Strategy a = SearchTree a -> ValueSequence a

-- Depth first, as `allValuesDFS`.
dfsStrategy :: Strategy a
dfsStrategy tree = ValueSequence (allValuesDFS tree)

-- Breadth first, as `allValuesBFS`.
bfsStrategy :: Strategy a
bfsStrategy tree = ValueSequence (allValuesBFS tree)

-- Iterative deepening, as `allValuesIDS`.
idsStrategy :: Strategy a
idsStrategy tree = ValueSequence (allValuesIDS tree)

-- One node from each level in turn, as `allValuesDiag`.
diagStrategy :: Strategy a
diagStrategy tree = ValueSequence (allValuesDiag tree)

-- Iterative deepening with a first bound and a function for the next, as `allValuesIDSwith`.
idsStrategyWith :: Int -> (Int -> Int) -> Strategy a
idsStrategyWith depth deepen tree = ValueSequence (allValuesIDSwith depth deepen tree)

-- The values that the strategy finds in the tree.
allValuesWith :: Strategy a -> SearchTree a -> [a]
allValuesWith strategy tree = vsToList (strategy tree)

-- The values from left to right, depth first. It never gets past an infinite branch:
-- `allValuesDFS (Or (Or (Value 1) (Value 2)) (Value 3))` gives `[1, 2, 3]`.
allValuesDFS :: SearchTree a -> [a]
allValuesDFS tree = valuesBefore tree []

valuesBefore :: SearchTree a -> [a] -> [a]
valuesBefore (Value x)       rest = x : rest
valuesBefore (Fail _)        rest = rest
valuesBefore (Or left right) rest = valuesBefore left (valuesBefore right rest)

-- The values level by level, so it gets past an infinite branch:
-- `allValuesBFS (Or (Or (Value 1) (Value 2)) (Value 3))` gives `[3, 1, 2]`.
allValuesBFS :: SearchTree a -> [a]
allValuesBFS tree = [x | level <- levels [tree], Value x <- level]

-- Takes one node from each level in turn, so that deep values come early.
allValuesDiag :: SearchTree a -> [a]
allValuesDiag tree = [x | Value x <- diagonal (levels [tree])]

levels :: [SearchTree a] -> [[SearchTree a]]
levels []            = []
levels level@(_ : _) = level : levels [child | Or left right <- level, child <- [left, right]]

-- The values by iterative deepening: depth first down to 100 choices, then to 200, to 400 and so
-- on.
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

-- The values that the strategy finds for an expression, as an action.
getAllValuesWith :: Strategy a -> a -> IO [a]
getAllValuesWith strategy x = allValuesWith strategy <$> getSearchTree x

-- Prints the values that the strategy finds for an expression, one to a line.
printAllValuesWith :: Show a => Strategy a -> a -> IO ()
printAllValuesWith strategy x = getAllValuesWith strategy x >>= mapM_ print

-- As `printAllValuesWith`, but waits for a line of input after each value. On a terminal, that also
-- ends the value's line.
printValuesWith :: Show a => Strategy a -> a -> IO ()
printValuesWith strategy x =
  getAllValuesWith strategy x >>= mapM_ (\v -> putStr (show v) >> getLine)

-- The first value of an expression, breadth first. It fails if there is none.
someValue :: a -> a
someValue x = someValueWith bfsStrategy x

-- The first value that the strategy finds for an expression. It fails if there is none.
someValueWith :: Strategy a -> a -> a
someValueWith strategy x = head (allValuesWith strategy (someSearchTree x))
