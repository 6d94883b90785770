-- Stands in for the package read-legacy.
module ReadShowTerm (showTerm, readsUnqualifiedTerm) where

showTerm :: Data a => a -> String
showTerm = (prim_showTerm $##)

readsUnqualifiedTerm :: Data a => [String] -> String -> [(a, String)]
readsUnqualifiedTerm x y = (prim_readsUnqualifiedTerm $## x) $## y

prim_showTerm :: a -> String
prim_showTerm external

prim_readsUnqualifiedTerm :: [String] -> String -> [(a, String)]
prim_readsUnqualifiedTerm external
