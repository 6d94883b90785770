-- Place queens on a chess board so that none attacks another.
module Queens where

-- The column of the queen in each row. The choice of a column is all the search there is.
queens :: Int -> [Int]
queens size = foldr place [] [1 .. size]
  where
    place _ placed | safe column placed = column : placed
      where column = anyOf [1 .. size]

safe :: Int -> [Int] -> Bool
safe column placed = and (zipWith misses [1 ..] placed)
  where misses distance other = other /= column && abs (other - column) /= distance

main :: [Int]
main = queens 6
