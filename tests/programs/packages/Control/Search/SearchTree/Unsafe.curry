-- The externals that the package searchtree-unsafe declares.
module Control.Search.SearchTree.Unsafe where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree external

allNormalForms :: a -> [a]
allNormalForms external

lookupVarId :: a -> Maybe Int
lookupVarId external

prim_lookupVarId :: a -> Maybe Int
prim_lookupVarId external
