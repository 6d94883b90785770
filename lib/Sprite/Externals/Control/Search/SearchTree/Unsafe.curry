-- The externals of the package searchtree-unsafe.
module Sprite.Externals.Control.Search.SearchTree.Unsafe
  ( SearchTree, someSearchTree, allNormalForms, lookupVarId, prim_lookupVarId
  ) where

import qualified Control.Search.SearchTree as Base
import Control.Search.Unsafe (allValues)

data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

someSearchTree :: a -> SearchTree a
someSearchTree x = converted (Base.someSearchTree x)

converted :: Base.SearchTree a -> SearchTree a
converted (Base.Value x)       = Value x
converted (Base.Fail depth)    = Fail depth
converted (Base.Or left right) = Or (converted left) (converted right)

allNormalForms :: a -> [a]
allNormalForms x = allValues x

lookupVarId, prim_lookupVarId :: a -> Maybe Int
lookupVarId x = if prim_isVar x then Just (variableNumber (const x)) else Nothing
prim_lookupVarId x = lookupVarId x

prim_isVar :: a -> Bool
prim_isVar external

-- The variable is passed inside a function, or the call would wait for it to be bound.
variableNumber :: (() -> a) -> Int
variableNumber external
