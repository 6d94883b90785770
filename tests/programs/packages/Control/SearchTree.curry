-- Stands in for the package searchtree, which exports these externals as they are.
module Control.SearchTree where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree external
