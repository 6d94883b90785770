-- Functions that do next to nothing, so that only the crossing from Python and back is timed.
module Calls where

data Point = Point Int Int

successor :: Int -> Int
successor n = n + 1

from :: Int -> Int
from n = n ? (from $! n + 1)

points :: Int -> Point
points n = Point n n ? (points $! n + 1)

numbers :: [Int] -> [Int]
numbers items = items

records :: [Point] -> [Point]
records items = items
