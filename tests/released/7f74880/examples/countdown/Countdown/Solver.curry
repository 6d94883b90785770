-- The search. Each rule says what may be done, and the runtime tries them all.
module Countdown.Solver (solution) where

import Countdown.Sum

-- A sum beside its value.
type Tile = (Int, Sum)

-- Any sum that makes the target, using each number at most once.
solution :: Int -> [Int] -> Sum
solution target numbers = play [(number, Number number) | number <- numbers]
  where
    play tiles = case lookup target tiles of
      Just found -> found
      Nothing -> let (first, others) = pick tiles
                     (second, rest) = pick others
                 in play (combine first second : rest)

-- Any element, and the others.
pick :: [a] -> (a, [a])
pick (x : xs) = (x, xs) ? case pick xs of (y, ys) -> (y, x : ys)

-- Any step that leaves a positive whole number.
combine :: Tile -> Tile -> Tile
combine (x, left) (y, right) | x >= y = plus ? minus ? times ? over
  where
    plus = (x + y, Apply Plus left right)
    minus | x > y = (x - y, Apply Minus left right)
    times | y > 1 = (x * y, Apply Times left right)
    over | y > 1 && x `mod` y == 0 = (x `div` y, Apply Over left right)
