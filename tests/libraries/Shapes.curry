-- Types that cross.
module Shapes
  ( Shape (..), grow, older, perm, factorial, open, spine, size, echo, scale, splits, search, (<+>), twice
  ) where

-- What can be drawn. A comment may hold */ and end in \
data Shape = Dot
           | Circle { radius :: Float } -- a round one
           | Group [Shape]
           | Over Shape (Maybe Shape)

data Colour = Red | Green

newtype Age = Age Int

data Person = Person { name :: String, age :: Age, int :: Colour, value :: () }

data Tree a = Leaf | Node (Tree a) a (Tree a)

-- Puts a shape over a group that holds it.
grow :: Shape -> Shape
grow shape = Over shape (Just (Group [shape, Circle 1.5]))

older :: Person -> (Person, Bool, Char)
older person@(Person n (Age a) _ _) = (person { name = n ++ "ü", age = Age (a + 1) }, True, '€')

perm :: [a] -> [a]
perm []       = []
perm (x : xs) = insert (perm xs)
 where insert ys = x : ys ? case ys of y : zs -> y : insert zs

factorial n = if n == 0 then 1 else n * factorial (n - 1)

open :: [Int]
open = (1 : x : xs) ? [2] where x, xs free

spine :: Int -> Tree Int
spine n = if n == 0 then Leaf else Node (spine (n - 1)) n Leaf

size :: Tree Int -> Int
size Leaf         = 0
size (Node l _ r) = size l + 1 + size r

echo :: Either Int String -> Either Int String
echo = id

scale x = x / 2

splits :: String -> (String, String)
splits (xs ++ ys) = (xs, ys)

search :: Int
search = 7

(<+>) :: Int -> Int -> Int
a <+> b = a + b

twice :: (a -> a) -> a -> a
twice f = f . f
