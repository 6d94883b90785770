-- Text output: a table of padded columns, numbers in words, and derived Show instances.
module Report where

import Data.Char (toUpper)
import Data.List (intercalate)

data Kind = Plain | Multiple Int | Pair Int Bool
  deriving Show

kind :: Int -> Kind
kind n | n `mod` 7 == 0 = Multiple (n `div` 7)
       | n `mod` 3 == 0 = Pair (negate n) (even n)
       | otherwise      = Plain

spell :: Int -> [String]
spell n
  | n == 0    = []
  | n < 20    = [small !! (n - 1)]
  | n < 100   = tens !! (n `div` 10 - 2) : spell (n `mod` 10)
  | n < 1000  = spell (n `div` 100) ++ "hundred" : spell (n `mod` 100)
  | otherwise = spell (n `div` 1000) ++ "thousand" : spell (n `mod` 1000)

small, tens :: [String]
small = [ "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"
        , "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen"
        , "nineteen" ]
tens = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"]

padLeft, padRight :: Int -> String -> String
padLeft  width text = replicate (width - length text) ' ' ++ text
padRight width text = text ++ replicate (width - length text) ' '

capitalise :: String -> String
capitalise []       = []
capitalise (c : cs) = toUpper c : cs

row :: Int -> String
row n = intercalate " | "
  [ padLeft 7 (show n), padLeft 12 (show (n * n)), padRight 22 (show (kind n))
  , capitalise (unwords (spell n)) ]

main :: IO ()
main = mapM_ (putStrLn . row) [1 .. 200000]
