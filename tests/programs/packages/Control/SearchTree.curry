-- The externals that the package searchtree declares.
module Control.SearchTree where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree external
