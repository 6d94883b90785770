-- A functional pattern of the user's own deterministic function, whose variables are used to build the result.
module Rotations where

data Tree = Leaf | Node Tree Int Tree
data Path = Here | GoLeft Path Int Tree | GoRight Tree Int Path

plug :: Path -> Tree -> Tree
plug Here            t = t
plug (GoLeft p x r)  t = Node (plug p t) x r
plug (GoRight l x p) t = Node l x (plug p t)

rotate :: Tree -> Tree
rotate (plug p (Node (Node a x b) y c)) = plug p (Node a x (Node b y c))

balanced :: Int -> Int -> Tree
balanced low high | low > high = Leaf
                  | otherwise  = Node (balanced low (middle - 1)) middle (balanced (middle + 1) high)
  where middle = (low + high) `div` 2

rightSum :: Tree -> Int
rightSum Leaf         = 0
rightSum (Node _ x r) = x + rightSum r

main :: Int
main | rightSum (rotate (rotate (rotate (balanced 1 n)))) `mod` 97 == 0 = n where n = anyOf [50 .. 70]
