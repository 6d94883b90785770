-- Combinators on functions.
module Data.Function (fix, on) where

-- The least fixed point.
fix :: (a -> a) -> a
fix f = let point = f point in point

-- Combines two values by what a function gives for them, as in: compare `on` fst
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key x y = combine (key x) (key y)
