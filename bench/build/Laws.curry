-- The laws of a queue and of a search tree. Only the time to build their tests is measured.
module Laws where

import Data.List (nub, sort)
import Test.Prop

data Queue a = Queue [a] [a]

push :: a -> Queue a -> Queue a
push item (Queue front back) = Queue front (item : back)

drain :: Queue a -> [a]
drain (Queue [] [])             = []
drain (Queue [] back@(_ : _))   = drain (Queue (reverse back) [])
drain (Queue (item : front) back) = item : drain (Queue front back)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Show)

insert :: Ord a => a -> Tree a -> Tree a
insert key Leaf = Node Leaf key Leaf
insert key tree@(Node left here right)
  | key < here = Node (insert key left) here right
  | key > here = Node left here (insert key right)
  | otherwise  = tree

keys :: Tree a -> [a]
keys Leaf                   = []
keys (Node left here right) = keys left ++ here : keys right

mirror :: Tree a -> Tree a
mirror Leaf                   = Leaf
mirror (Node left here right) = Node (mirror right) here (mirror left)

someKey :: Tree a -> a
someKey (Node left here right) = someKey left ? here ? someKey right

firstInFirstOut :: [Int] -> Prop
firstInFirstOut items = drain (foldl (flip push) (Queue [] []) items) -=- items

keysAreSorted :: [Int] -> Prop
keysAreSorted items = keys (foldr insert Leaf items) -=- sort (nub items)

mirrorUndoesItself :: Tree Bool -> Prop
mirrorUndoesItself tree = mirror (mirror tree) -=- tree

everyKeyIsFound :: Tree Char -> Prop
everyKeyIsFound tree = someKey tree <~> anyOf (keys tree)

insertedIsThere :: Int -> [Int] -> Prop
insertedIsThere key items = someKey (foldr insert Leaf (key : items)) ~> key
