-- Patterns of strings and literals that fall through to a large last alternative.
module Keywords where

scan :: Int -> Int -> String -> Int
scan depth total text = case text of
  []                                   -> total + depth
  'l' : 'e' : 't' : ' ' : rest         -> (scan $! depth + 1) total rest
  'i' : 'n' : ' ' : rest               -> (scan $! depth - 1) total rest
  '-' : '>' : rest                     -> (scan depth $! total + 3) rest
  '-' : '-' : rest                     -> scan depth total (dropWhile (/= '\n') rest)
  c : rest | c >= '0' && c <= '9'      -> (scan depth $! total + depth * (fromEnum c - 48)) rest
           | c == ' ' || c == '\n'     -> scan depth total rest
           | otherwise                 -> (scan depth $! (total * 3 + fromEnum c) `mod` 1000003) rest

weight :: String -> Int -> Int
weight word n = case (word, n `mod` 4) of
  ("let", 0) -> 1
  ("in", 1)  -> 2
  ("if", _)  -> 3
  (_, 3)     -> 4
  _ | n > 5000  -> n `div` 7 + length word
    | even n    -> n * 3 `mod` 11
    | otherwise -> n `mod` 13 + 2 * length word

source :: String
source = concat (replicate 300 "let item = \\x -> x - 12 in if less item 70 -- a limit\n then lift 3 else inner - 4\n")

tokens :: [String]
tokens = words source

main :: IO ()
main = print
  [ foldl (\total n -> total + scan 0 n source) 0 [1 .. 2000]
  , foldl (\total n -> foldl (\t word -> t + weight word n) total tokens) 0 [3000 .. 6000] ]
