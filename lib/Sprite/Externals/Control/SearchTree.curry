-- The external of Control.SearchTree, in the package searchtree.
module Sprite.Externals.Control.SearchTree (SearchTree, someSearchTree) where

import qualified Control.Search.SearchTree as Base

-- The package's type of search trees.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

-- As in Control.Search.SearchTree.
someSearchTree :: a -> SearchTree a
someSearchTree x = converted (Base.someSearchTree x)

converted :: Base.SearchTree a -> SearchTree a
converted (Base.Value x)       = Value x
converted (Base.Fail depth)    = Fail depth
converted (Base.Or left right) = Or (converted left) (converted right)
