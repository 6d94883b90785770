-- Lazy search on lists: a Sudoku solver that prunes candidates, and four in a row by alpha-beta.
module Games where

import Data.Char (digitToInt)
import Data.List (maximumBy, minimum, sum, tails, transpose, (\\))

type Grid a = [[a]]

chunks :: Int -> [a] -> [[a]]
chunks n xs = case splitAt n xs of
  ([], _)       -> []
  (first, rest) -> first : chunks n rest

boxes :: Grid a -> Grid a
boxes = map concat . concatMap transpose . chunks 3 . map (chunks 3)

single :: [a] -> Bool
single xs = case xs of
  [_] -> True
  _   -> False

prune :: Grid [Int] -> Grid [Int]
prune = by boxes . by transpose . by id
  where by view = view . map reduce . view
        reduce row = let fixed = concat (filter single row)
                     in [if single cell then cell else cell \\ fixed | cell <- row]

consistent :: Grid [Int] -> Bool
consistent grid = all (all (distinct . concat . filter single)) [grid, transpose grid, boxes grid]
  where distinct xs = and [x `notElem` rest | x : rest <- tails xs]

expand :: Grid [Int] -> [Grid [Int]]
expand grid = [above ++ [left ++ [c] : right] ++ below | c <- cell]
  where
    (above, row : below) = break (any best) grid
    (left, cell : right) = break best row
    best candidates = length candidates == fewest
    fewest = minimum (filter (> 1) (map length (concat grid)))

solutions :: Grid [Int] -> [Grid Int]
solutions grid
  | any (any null) pruned || not (consistent pruned) = []
  | all (all single) pruned                          = [map concat pruned]
  | otherwise                                        = concatMap solutions (expand pruned)
  where pruned = prune grid

-- A filled grid with most of its cells rubbed out.
puzzle :: Int -> String
puzzle seed = [ if (r * 31 + c * 17 + seed) ^ (2 :: Int) `mod` 101 < 62 then '.' else digit r c
              | r <- [0 .. 8], c <- [0 .. 8] ]
  where digit r c = "123456789" !! ((3 * r + r `div` 3 + c + seed) `mod` 9)

sudoku :: String -> Int
sudoku = sum . map (sum . zipWith (*) [1 ..] . concat) . take 3 . solutions . chunks 9 . map candidates
  where candidates c = if c == '.' then [1 .. 9] else [digitToInt c]

data Player = Red | Yellow
  deriving (Eq, Show)

other :: Player -> Player
other Red    = Yellow
other Yellow = Red

-- The columns, each from the top down.
data Position = Position Player [[Player]]

data Tree a = Node a [Tree a]

moves :: Position -> [(Int, Position)]
moves (Position turn columns) =
  [ (n, Position (other turn) (take n columns ++ (turn : column) : drop (n + 1) columns))
  | n <- [3, 2, 4, 1, 5, 0, 6], let column = columns !! n, length column < 6 ]

windows :: Position -> [[Maybe Player]]
windows (Position _ columns) = concatMap fours (cells ++ transpose cells ++ slanted cells ++ slanted (reverse cells))
  where
    cells = [take 6 (map Just (reverse column) ++ repeat Nothing) | column <- columns]
    slanted grid = concat [transpose (zipWith drop [0 ..] (take 4 rest)) | rest <- take 4 (tails grid)]
    fours line = filter ((== 4) . length) (map (take 4) (tails line))

-- For the player whose turn it is.
score :: Position -> Int
score position@(Position turn _) = sum (map worth (windows position))
  where
    worth window = case (count turn window, count (other turn) window) of
      (mine, 0)   -> weights !! mine
      (0, theirs) -> negate (weights !! theirs)
      _           -> 0
    count player = length . filter (== Just player)
    weights = [0, 1, 8, 64, 100000]

gameTree :: Int -> Position -> Tree Int
gameTree depth position
  | depth == 0 || abs value > 50000 = Node value []
  | otherwise                       = Node value (map (gameTree (depth - 1) . snd) (moves position))
  where value = score position

alphaBeta :: Int -> Int -> Tree Int -> Int
alphaBeta alpha beta (Node value children) = if null children then value else go alpha children
  where go best [] = best
        go best (child : rest)
          | found >= beta = found
          | otherwise     = go (max best found) rest
          where found = negate (alphaBeta (negate beta) (negate best) child)

play :: Position -> [Int]
play position
  | null options || abs (score position) > 50000 = []
  | otherwise                                    = column : play next
  where
    options = moves position
    (_, (column, next)) = maximumBy (\a b -> compare (fst a) (fst b)) (map rate options)
    rate move = (negate (alphaBeta (-1000000) 1000000 (gameTree 3 (snd move))) * 8 + fst move, move)

main :: IO ()
main = print (sum (map (sudoku . puzzle) [1 .. 40]), play (Position Red (replicate 7 [])))
