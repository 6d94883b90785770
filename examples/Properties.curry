-- Two properties, of which one is false. Run: sprite-cc --test examples/Properties.curry
{-# OPTIONS_FRONTEND -Wno-overlapping #-}
import Data.List (sort)
import Test.Prop

insert :: a -> [a] -> [a]
insert x ys       = x : ys
insert x (y : ys) = y : insert x ys

anywhere :: Prop
anywhere = insert 'x' "a" <~> ("xa" ? "ax")

sorted :: [Int] -> Prop
sorted xs = sort xs -=- xs
