-- The search behind index.html: all ways to place queens so that none attacks another.
module Boards where

-- A caption, and the column of the queen in each row.
boards :: String -> Int -> (String, [Int])
boards title size = (title ++ " " ++ show columns, columns)
  where columns = place [1 .. size] []

place :: [Int] -> [Int] -> [Int]
place []           placed = placed
place left@(_ : _) placed | and (zipWith misses [1 ..] placed) = place others (column : placed)
  where (column, others)      = pick left
        misses distance other = abs (other - column) /= distance

-- Any element, with the others.
pick :: [a] -> (a, [a])
pick (x : xs) = (x, xs) ? case pick xs of (y, ys) -> (y, x : ys)
