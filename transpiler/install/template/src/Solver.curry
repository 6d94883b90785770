module Solver where

-- The sides of a right triangle, none longer than the limit. It has a value for each such triangle.
triangle :: Int -> (Int, Int, Int)
triangle limit | a * a + b * b == c * c = (a, b, c)
  where
    a = anyOf [1 .. limit]
    b = anyOf [a .. limit]
    c = anyOf [b .. limit]
