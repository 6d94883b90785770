-- Stands in for the package searchtree-unsafe 3.0, which makes its trees from a list of values.
module Control.Search.SearchTree.Unsafe
  ( SearchTree (..), someSearchTree, allValuesDFS, isVar, identicalVars
  ) where

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree x = foldr (Or . Value) (Fail 0) (allNormalForms x)

allValuesDFS :: SearchTree a -> [a]
allValuesDFS (Value x)       = [x]
allValuesDFS (Fail _)        = []
allValuesDFS (Or left right) = concatMap allValuesDFS [left, right]

isVar :: a -> Bool
isVar x = (prim_lookupVarId $! x) /= Nothing

identicalVars :: a -> a -> Bool
identicalVars x y = isVar x && (prim_lookupVarId $! x) == (prim_lookupVarId $! y)

allNormalForms :: a -> [a]
allNormalForms external

prim_lookupVarId :: a -> Maybe Int
prim_lookupVarId external
