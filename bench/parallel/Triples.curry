-- Pythagorean triples by generate and test: rows of alternatives, of very unequal size.
module Triples where

import Control.Search.AllValues (getAllValues)

triple :: Int -> (Int, Int, Int)
triple limit | a * a + b * b == c * c = (a, b, c)
  where c = anyOf [1 .. limit]
        b = anyOf [1 .. c]
        a = anyOf [1 .. b]

main :: (Int, Int, Int)
main = triple 640

large :: (Int, Int, Int)
large = triple 1600

inSet :: IO ()
inSet = getAllValues main >>= mapM_ print
