-- Paths through the search tree of a generator. Not for other use.
--
-- Nothing is known of what a user's generator makes but its tree. So a random value is a walk from
-- the root to a leaf, and a smaller value is a shorter walk. Whatever the generator guarantees holds
-- of both.
module Test.Prop.Paths (Path, Haste (..), walk, numeral, readNumeral) where

import Control.Search.SearchTree (SearchTree (..))
import Data.List (cycle)
import Data.Maybe (listToMaybe)
import Sprite.Harness ()

-- The side taken at each choice. `False` is the left.
type Path = [Bool]

-- What a walk does when its path leads to a value before it ends.
data Haste
  = Stop     -- takes the value
  | Lengthen -- takes the other side, so that a list or a number goes on growing

-- Follows a path as far as it can, around failures. If the path ends at a choice, goes on to a value
-- nearby. The result has the path that was really taken.
walk :: Haste -> Path -> SearchTree a -> Maybe (Path, a)
walk haste path root = listToMaybe
    [ (reverse whole, x) | way <- ways, (whole, Value x) <- [follow Stop (onward way) taken reached] ]
  where
    (taken, reached) = follow haste path [] root
    onward way = take (200 + 4 * length taken) (cycle way)
    -- Most generators have their simplest case on the left, some on the right, and some mix the two.
    ways = [[False], [True], [True, False], [False, True], [True, True, False], [False, False, True]]

-- Adds to the sides taken so far, the latest first.
follow :: Haste -> Path -> Path -> SearchTree a -> (Path, SearchTree a)
follow haste path taken tree = case (path, tree) of
  (side : rest, Or left right) ->
    let (chosen, other) = if side then (right, left) else (left, right)
    in case (chosen, haste, rest, other) of
         (Fail _, _, _, _)                  -> follow haste rest (not side : taken) other
         (Value _, Lengthen, _ : _, Or _ _) -> follow haste rest (not side : taken) other
         _                                  -> follow haste rest (side : taken) chosen
  _ -> (taken, tree)

-- The path to a positive number in the library's trees of numbers: for each binary digit after the
-- first, a turn to the right and then the digit; and at last a turn to the left.
numeral :: Int -> Path
numeral number = digits number [False]
  where digits n later = if n <= 1 then later else digits (n `div` 2) (True : odd n : later)

-- The number that a path starts with if it is read as a `numeral`, and the rest of the path.
readNumeral :: Path -> (Int, Path)
readNumeral = digits 1
  where digits n path = case path of
          True : digit : rest -> digits (2 * n + if digit then 1 else 0) rest
          _                   -> (n, drop 1 path)
