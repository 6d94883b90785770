-- The knight's tours of a board of 5 by 5 from a corner: a deep and lopsided tree.
module Knight where

import Control.Search.AllValues (getAllValues)

jump :: (Int, Int) -> (Int, Int)
jump (x, y) | 1 <= x' && x' <= 5 && 1 <= y' && y' <= 5 = (x', y')
  where (dx, dy) = (1, 2) ? (2, 1)
        x' = x + (dx ? negate dx)
        y' = y + (dy ? negate dy)

tour :: Int -> (Int, Int) -> [(Int, Int)] -> [(Int, Int)]
tour left here visited
  | left == 0              = here : visited
  | next `notElem` visited = tour (left - 1) next (here : visited)
  where next = jump here

main :: [(Int, Int)]
main = tour 24 (1, 1) []

inSet :: IO ()
inSet = getAllValues main >>= mapM_ print
