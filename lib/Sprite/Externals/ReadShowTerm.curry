-- The externals of the package read-legacy.
module Sprite.Externals.ReadShowTerm (prim_showTerm, prim_readsUnqualifiedTerm) where

import Sprite.Terms

prim_showTerm :: a -> String
prim_showTerm x = showInPrefixForm x

prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm modules text = readsTerm modules [] text
