-- Choices of a finite search whose values must come in depth-first order, however long it takes.
-- The runtime's order.h says how the fair search treats them. Not for other use.
module Sprite.Order (anyInOrder) where

-- As `anyOf`. The number names the search: all of its choices have the same, and no other search
-- has. The search must be finite, or the values on its right would never have their turn.
anyInOrder :: Int -> [a] -> a
anyInOrder search (x : rest) = case rest of
    [] -> x
    _  -> prim_markInOrder search side &> taken side
  where
    side free
    taken False = x
    taken True  = anyInOrder search rest

prim_markInOrder :: Int -> Bool -> Bool
prim_markInOrder external
