-- The externals of the package searchtree-unsafe.
module Sprite.Externals.Control.Search.SearchTree.Unsafe
  ( SearchTree, someSearchTree, allNormalForms, lookupVarId, prim_lookupVarId
  ) where

import qualified Control.Search.SearchTree as Base
import Control.Search.Unsafe (allValues)

-- The package's type of search trees.
data SearchTree a = Value a | Fail Int | Or (SearchTree a) (SearchTree a)

-- As in Control.Search.SearchTree.
someSearchTree :: a -> SearchTree a
someSearchTree x = converted (Base.someSearchTree x)

converted :: Base.SearchTree a -> SearchTree a
converted (Base.Value x)       = Value x
converted (Base.Fail depth)    = Fail depth
converted (Base.Or left right) = Or (converted left) (converted right)

-- As `allValues` in Control.Search.Unsafe.
allNormalForms :: a -> [a]
allNormalForms x = allValues x

-- The number of a free variable, or Nothing for any other head normal form.
lookupVarId :: a -> Maybe Int
lookupVarId x = if prim_isVar x then Just (variableNumber (const x)) else Nothing

-- Another name for `lookupVarId`.
prim_lookupVarId :: a -> Maybe Int
prim_lookupVarId x = lookupVarId x

prim_isVar :: a -> Bool
prim_isVar external

-- The variable is passed inside a function, or the call would wait for it to be bound.
variableNumber :: (() -> a) -> Int
variableNumber external
