-- Search that takes in every choice of an expression, those it shares with its context included.
-- The result can depend on what has been evaluated before. Set functions have no such flaw.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Control.Search.Unsafe
  ( allValues, oneValue, someValue, isFail, rewriteAll, rewriteSome
  ) where

import Data.Maybe (listToMaybe)

-- The normal forms of an expression, searched fairly as the list is needed:
-- `allValues (1 ? failed ? 2)` gives `[1, 2]`.
allValues :: a -> [a]
allValues x = prim_allValues x

-- The first value that the search finds, or Nothing if it ends with none.
oneValue :: a -> Maybe a
oneValue x = listToMaybe (allValues x)

-- The first value that the search finds. It fails if there is none.
someValue :: a -> a
someValue x = head (allValues x)

-- Whether the expression has no value: `isFail (head "")` gives `True`.
isFail :: a -> Bool
isFail x = null (allValues x)

-- The values that need no binding of a variable that the expression holds already.
rewriteAll :: a -> [a]
rewriteAll x = variables `seq` allValues (leavingFree variables $!! x)
  where variables = prim_variablesIn (const x)

-- The first value of `rewriteAll`, or Nothing if there is none.
rewriteSome :: a -> Maybe a
rewriteSome x = listToMaybe (rewriteAll x)

-- The search works on a copy of the expression and of its variables together.
leavingFree :: [b] -> a -> a
leavingFree variables x
  | all prim_isVar variables && length (prim_variablesIn (const variables)) == length variables = x

-- The term is passed inside a function, which keeps it from being evaluated on the way to C.
prim_variablesIn :: (() -> a) -> [b]
prim_variablesIn external

prim_isVar :: a -> Bool
prim_isVar external

prim_allValues :: a -> [a]
prim_allValues external
