-- The externals of Control.ValueSequence, in the package searchtree. A sequence is a list.
module Sprite.Externals.Control.ValueSequence where

-- The sequence with no value.
emptyVS :: [a]
emptyVS = []

-- Puts a value before a sequence.
addVS :: a -> [a] -> [a]
addVS x xs = x : xs

-- The sequence for a failure. It is empty.
failVS :: Int -> [a]
failVS _ = []

-- One sequence and then the other.
(|++|) :: [a] -> [a] -> [a]
xs |++| ys = xs ++ ys

-- The values of a sequence, in order.
vsToList :: [a] -> [a]
vsToList xs = xs
