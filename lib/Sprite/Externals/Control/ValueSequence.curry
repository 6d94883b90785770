-- The externals of Control.ValueSequence, in the package searchtree. A sequence is a list.
module Sprite.Externals.Control.ValueSequence where

emptyVS :: [a]
emptyVS = []

addVS :: a -> [a] -> [a]
addVS x xs = x : xs

failVS :: Int -> [a]
failVS _ = []

(|++|) :: [a] -> [a] -> [a]
xs |++| ys = xs ++ ys

vsToList :: [a] -> [a]
vsToList xs = xs
