-- Generate and test over `anyOf`, where each range depends on the value before.
module Triangles where

triangle :: Int -> (Int, Int, Int)
triangle limit | a * a + b * b == c * c = (a, b, c)
  where a = anyOf [1 .. limit]
        b = anyOf [a .. limit]
        c = anyOf [b .. limit]

main :: Int
main = let (a, b, c) = triangle 380 in a + b + c
