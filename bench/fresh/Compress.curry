-- Three ways to compress a text, each undone again: Huffman codes, LZW with a trie, and block sorting.
module Compress where

import Data.Char (chr)
import Data.List (elemIndex, group, last, sort, sum, tails)
import Data.Maybe (fromJust)

data Code = Letter Int Char | Branch Int Code Code

weight :: Code -> Int
weight (Letter n _)   = n
weight (Branch n _ _) = n

lighter :: Code -> Code -> Bool
lighter a b = weight a <= weight b

place :: Code -> [Code] -> [Code]
place code codes = before ++ code : after
  where (before, after) = span (`lighter` code) codes

huffman :: String -> Code
huffman text = combine (foldr place [] [Letter (length same) (head same) | same <- group (sort text)])
  where combine codes = case codes of
          a : b : rest -> combine (place (Branch (weight a + weight b) a b) rest)
          _            -> head codes

table :: Code -> [(Char, [Bool])]
table (Letter _ c)          = [(c, [])]
table (Branch _ left right) = marked False left ++ marked True right
  where marked bit code = [(c, bit : bits) | (c, bits) <- table code]

encode :: Code -> String -> [Bool]
encode code = concatMap (\c -> fromJust (lookup c codes))
  where codes = table code

decode :: Code -> [Bool] -> String
decode root = go root
  where
    go (Letter _ c) bits          = c : go root bits
    go (Branch _ left right) bits = case bits of
      []         -> []
      bit : rest -> go (if bit then right else left) rest

data Trie = Trie Int [(Char, Trie)]

-- The number of the longest known prefix, the rest of the text, and the trie with one more entry.
longest :: Int -> Trie -> String -> (Int, String, Trie)
longest _    trie@(Trie number _) []            = (number, [], trie)
longest next (Trie number children) text@(c : cs) = case lookup c children of
  Nothing    -> (number, text, Trie number ((c, Trie next []) : children))
  Just child -> let (found, rest, new) = longest next child cs
                in (found, rest, Trie number ((c, new) : filter ((/= c) . fst) children))

lzw :: String -> [Int]
lzw = go 128 (Trie 0 [(chr n, Trie n []) | n <- [0 .. 127]])
  where go next trie text
          | null text = []
          | otherwise = let (number, rest, new) = longest next trie text in number : go (next + 1) new rest

-- A Braun tree: entries by their numbers.
data Entries = None | Entries String Entries Entries

entry :: Entries -> Int -> String
entry (Entries text left right) n
  | n == 0    = text
  | odd n     = entry left (n `div` 2)
  | otherwise = entry right (n `div` 2 - 1)

append :: Int -> String -> Entries -> Entries
append _ new None = Entries new None None
append n new (Entries text left right)
  | odd n     = Entries text (append (n `div` 2) new left) right
  | otherwise = Entries text left (append (n `div` 2 - 1) new right)

unlzw :: [Int] -> String
unlzw []                = []
unlzw (first : numbers) = start ++ go 128 letters start numbers
  where
    start   = [chr first]
    letters = foldl (\entries n -> append n [chr n] entries) None [0 .. 127]
    go _    _       _        []         = []
    go next entries previous (n : rest) =
      let text = if n < next then entry entries n else previous ++ take 1 previous
      in text ++ go (next + 1) (append next (previous ++ take 1 text) entries) text rest

-- The letters before the sorted rotations of a block.
blockSort :: String -> String
blockSort block = map snd (sort (zip rotations (last block : block)))
  where rotations = take (length block) (map (take 24) (tails (block ++ block)))

moveToFront :: String -> [Int]
moveToFront = go (map chr [32 .. 127])
  where
    go _      []       = []
    go recent (c : cs) = fromJust (elemIndex c recent) : go (c : filter (/= c) recent) cs

runs :: [Int] -> [(Int, Int)]
runs numbers = [(head same, length same) | same <- group numbers]

blocks :: Int -> [a] -> [[a]]
blocks size xs = if null xs then [] else take size xs : blocks size (drop size xs)

prose :: Int -> Int -> String
prose size seed = take size (unwords (map pick (iterate next seed)))
  where
    next n = (n * 1103515245 + 12345) `mod` 2147483648
    pick n = vocabulary !! (n `div` 256 `mod` (1 + n `div` 65536 `mod` length vocabulary))
    vocabulary = words ("the of and a to in is that it was for on are as with they at be this from have or by one "
                        ++ "had not but what all were when we there can river mountain quickly, lazy. jumps")

report :: Int -> String
report seed = unwords [show (length bits), show (length numbers), show (length sorted), show isRight]
  where
    text    = prose 60000 seed
    code    = huffman text
    bits    = encode code text
    numbers = lzw text
    sorted  = concatMap (runs . moveToFront . blockSort) (blocks 2000 text)
    isRight = decode code bits == text && unlzw numbers == text && sum (map snd sorted) == length text

main :: IO ()
main = mapM_ (putStrLn . report) [1 .. 3]
