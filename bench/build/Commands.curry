-- A drawing program's commands, read from text. Only the time to build it is measured.
module Commands where

import System.IO

data Point = Point { x :: Float, y :: Float } deriving (Eq, Show, Read)

data Shape = Circle Point Float | Polygon [Point] | Group [Shape] | Named String Shape
  deriving (Eq, Show, Read)

data Command = Add Shape | Remove String | Move Float Float | Undo | Area | List
  deriving (Show, Read)

area :: Shape -> Float
area (Circle _ radius) = pi * radius * radius
area (Polygon corners) = abs (total (zipWith cross corners (drop 1 corners ++ take 1 corners))) / 2
  where cross a b = x a * y b - y a * x b
area (Group shapes)    = total (map area shapes)
area (Named _ shape)   = area shape

total :: [Float] -> Float
total = foldr (+) 0

move :: Float -> Float -> Shape -> Shape
move dx dy shape = case shape of
    Circle centre radius -> Circle (shift centre) radius
    Polygon corners      -> Polygon (map shift corners)
    Group shapes         -> Group (map (move dx dy) shapes)
    Named name inner     -> Named name (move dx dy inner)
  where shift (Point a b) = Point (a + dx) (b + dy)

isNamed :: String -> Shape -> Bool
isNamed name shape = case shape of
  Named own _ -> own == name
  _           -> False

-- The drawing is the first of the history.
obey :: [[Shape]] -> [String] -> IO ()
obey _ [] = return ()
obey history (line : later) = case reads line of
    [(Add shape, "")]   -> change (shape :)
    [(Remove name, "")] -> change (filter (not . isNamed name))
    [(Move dx dy, "")]  -> change (map (move dx dy))
    [(Undo, "")]        -> obey (drop 1 history) later
    [(Area, "")]        -> print (area (Group drawing)) >> obey history later
    [(List, "")]        -> mapM_ print drawing >> obey history later
    _                   -> hPutStrLn stderr ("not a command: " ++ line) >> obey history later
  where drawing = concat (take 1 history)
        change edit = obey (edit drawing : history) later

main :: IO ()
main = getContents >>= obey [] . lines
