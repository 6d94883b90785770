-- A lazy left fold whose step calls a function. Unless the accumulator is evaluated on the way, it is a
-- chain of five million thunks.
module LazyAccumulator where

data Tree = Leaf | Node Tree Int Tree

insert :: Int -> Tree -> Tree
insert x Leaf = Node Leaf x Leaf
insert x tree@(Node left y right)
  | x < y     = let new = insert x left in new `seq` Node new y right
  | x > y     = let new = insert x right in new `seq` Node left y new
  | otherwise = tree

size :: Tree -> Int
size Leaf                = 0
size (Node left _ right) = size left + 1 + size right

randoms :: Int -> [Int]
randoms seed = next `div` 65536 `mod` 1000 : randoms next
  where next = (seed * 1103515245 + 12345) `mod` 2147483648

main :: IO ()
main = print (size (foldl (flip insert) Leaf (take 5000000 (randoms 1))))
