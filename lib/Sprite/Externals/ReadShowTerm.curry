-- The externals of the package read-legacy.
module Sprite.Externals.ReadShowTerm (prim_showTerm, prim_readsUnqualifiedTerm) where

import Sprite.Terms

-- A term of any type as text, in prefix form.
prim_showTerm :: a -> String
prim_showTerm x = showInPrefixForm x

-- Reads a term whose constructors come from the modules or the Prelude.
prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm modules text = readsTerm modules [] text
