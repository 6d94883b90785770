{-# OPTIONS_FRONTEND -Wno-overlapping #-}
--- What the tests of the Python package call.
module Sample where

import System.Process (exitWith)

-- | A figure in the plane.
data Shape
  = Circle Float -- ^ By its radius.
  | Rect { width :: Float, height' :: Float }
  | Shape :+: Shape
  | None
 deriving Show

data Point = Point Int Int deriving Show

data Tree a = Leaf | Tree (Tree a) a (Tree a) deriving Show

data Rose = Rose [Rose]

newtype Age = Age Int deriving Show

data Odd = Odd { from :: Int, mro :: Int, self :: Int }

type Everything =
  ( (Int, Float, Char, String, Bool, ())
  , ([Int], [Float], [String], [[Bool]], [(Char, Int)])
  , (Maybe Int, Maybe (Maybe (Maybe String)), Maybe (), Either Int [Shape], Ordering)
  , (Shape, Point, Tree (Maybe Age), Rose, Odd) )

everything :: Everything -> Everything
everything x = x

shown :: (Int, Float, String, Bool) -> [Maybe (Maybe Int)] -> Either Age (Tree Point) -> Shape -> String
shown a b c d = unwords [show a, show b, show c, show d]

written :: (Int, Float, String, Bool, [Maybe (Maybe Int)], Either Age (Tree Point), Shape, Ordering)
written = ( negate (2 ^ 64) - 5, 0.25, "\955x", True, [Nothing, Just Nothing, Just (Just 3)]
          , Right (Tree Leaf (Point 1 2) Leaf), Circle 1 :+: None, GT )

ints :: [Int] -> [Int]
ints items = items

floats :: [Float] -> [Float]
floats items = items

text :: String -> String
text letters = letters

joined :: [String] -> String
joined parts = concat parts

rose :: Rose -> Rose
rose x = x

-- | The sum of two numbers.
plus :: Int -> Int -> Int
plus left right = left + right

half :: Float -> Float
half x = x / 2

area :: [Shape] -> Float
area shapes = foldr (+) 0 [w * h | Rect w h <- shapes]

perm :: [a] -> [a]
perm [] = []
perm (x : xs) = insert (perm xs)
  where insert ys = x : ys
        insert (y : ys) = y : insert ys

first :: [a] -> Maybe a
first [] = Nothing
first (x : _) = Just x

open :: (Point, [Int], String, String, Maybe Int, Maybe Int)
open = (Point x y, 1 : x : rest, ['a', c], 'a' : more, m, Just y) where x, y, rest, c, more, m free

count :: Int -> Int
count n = n ? (count $! n + 1)

upTo :: Int -> Int
upTo n = anyOf [1 .. n]

spin :: Int -> Int
spin n = if n < 0 then n else spin $! n + 1

-- It says when it has begun, and then never ends.
announce :: IO Int
announce = putStrLn "begun" >> (return $! spin 0)

slow :: Int -> Int
slow n = if n == 0 then 0 else slow $! n - 1

broken :: String -> Int
broken message = 1 ? error message

quit :: IO ()
quit = exitWith 3

hungry :: Int -> Int
hungry n = length (reverse [1 .. n])

waiting :: Int
waiting = 1 ? ensureNotFree x where x free

say :: String -> IO Int
say line = putStrLn line >> return (length line)

lambda :: Int -> Int -> Int
lambda is x' = is - x'

go', go_ :: Int
go' = 1
go_ = 2

(<+>) :: Int -> Int -> Int
a <+> b = 10 * a + b

twice :: (Int -> Int) -> Int -> Int
twice f = f . f
