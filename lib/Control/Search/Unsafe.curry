-- Search that takes in every choice of an expression, those it shares with its context included.
-- The result can depend on what has been evaluated before. Set functions have no such flaw.
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

import Data.Maybe (listToMaybe)

-- The normal forms of an expression, searched fairly as the list is needed.
allValues :: a -> [a]
allValues x = prim_allValues x

oneValue :: a -> Maybe a
oneValue x = listToMaybe (allValues x)

-- Fails if the expression has no value.
someValue :: a -> a
someValue x = head (allValues x)

isFail :: a -> Bool
isFail x = null (allValues x)

rewriteAll :: a -> [a]
rewriteAll x = allValues x

rewriteSome :: a -> Maybe a
rewriteSome x = oneValue x

prim_allValues :: a -> [a]
prim_allValues external
