-- Combinators on functions.
module Data.Function (fix, on) where

-- The least fixed point, which is recursion without a name: `take 3 (fix (0 :))` gives `[0, 0, 0]`.
fix :: (a -> a) -> a
fix f = let point = f point in point

-- Combines two values by what a function gives for them: `on compare length "b" "aa"` gives `LT`.
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on combine key x y = combine (key x) (key y)
