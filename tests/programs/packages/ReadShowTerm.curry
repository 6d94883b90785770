-- The externals that the package read-legacy declares.
module ReadShowTerm where

prim_showTerm :: a -> String
prim_showTerm external

prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm external
