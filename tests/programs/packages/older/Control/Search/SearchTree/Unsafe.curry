-- Stands in for the package searchtree-unsafe 1.0.
module Control.Search.SearchTree.Unsafe (SearchTree (..), someSearchTree, isVar) where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

isVar :: a -> Bool
isVar x = lookupVarId x /= Nothing

someSearchTree :: a -> SearchTree a
someSearchTree external

lookupVarId :: a -> Maybe Int
lookupVarId external
