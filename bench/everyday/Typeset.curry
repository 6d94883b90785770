-- Text: makes up a book, fills and justifies its paragraphs, and prints them with an index.
module Typeset where

import Data.Char (isAlpha, toLower, toUpper)
import Data.List (group, intercalate, isPrefixOf, isSuffixOf, sort, sum, unfoldr)

randoms :: Int -> [Int]
randoms = map (`div` 256) . tail . iterate (\n -> (n * 1103515245 + 12345) `mod` 2147483648)

pick :: [a] -> Int -> a
pick options n = options !! (n `mod` length options)

onsets, vowels, codas :: [String]
onsets = words "b br c ch d f g gl h l m n p pr r s sh st t th v w"
vowels = words "a e i o u ea ou ai"
codas  = "" : "" : words "n r s t ng ck ll"

syllable :: Int -> String
syllable n = pick onsets n ++ pick vowels (n `div` 23) ++ pick codas (n `div` 191)

-- A few words are common and many are rare.
word :: Int -> String
word n = concatMap syllable (take (1 + rank `mod` 3) (randoms rank))
  where rank = n `mod` (1 + n `div` 4096 `mod` 2000)

capitalise :: String -> String
capitalise []       = []
capitalise (c : cs) = toUpper c : cs

sentence :: Int -> String
sentence seed = capitalise (unwords (zipWith punctuate [1 ..] (map word (take size numbers)))) ++ "."
  where
    size = 4 + seed `mod` 14
    numbers = randoms seed
    punctuate place w = if place < size && (seed + place) `mod` 7 == 0 then w ++ "," else w

book :: Int -> String
book paragraphs = unlines (concatMap paragraph (take paragraphs (randoms 1)))
  where paragraph seed = map sentence (take (2 + seed `mod` 6) (randoms seed)) ++ [""]

splitParagraphs :: [String] -> [[String]]
splitParagraphs ls = case dropWhile null ls of
  []   -> []
  rest -> let (these, others) = break null rest in these : splitParagraphs others

fill :: Int -> [String] -> [[String]]
fill width = unfoldr next
  where
    next ws = if null ws then Nothing else Just (splitAt (max 1 (fitting ws)) ws)
    fitting = length . takeWhile (<= width + 1) . running 0 . map ((+ 1) . length)
    running _ []           = []
    running total (n : ns) = total + n : running (total + n) ns

justify :: Int -> [String] -> String
justify width ws
  | gaps == 0 = concat ws
  | otherwise = concat (zipWith (++) ws (map (`replicate` ' ') spaces ++ [""]))
  where
    gaps = length ws - 1
    (each, extra) = (width - sum (map length ws)) `divMod` gaps
    spaces = replicate extra (each + 1) ++ replicate (gaps - extra) each

layout :: Int -> [String] -> [String]
layout width paragraph = go (fill width (concatMap words paragraph))
  where go rows = case rows of
          []         -> [""]
          [final]    -> [unwords final, ""]
          row : more -> justify width row : go more

chunksOf :: Int -> [a] -> [[a]]
chunksOf n xs = if null xs then [] else take n xs : chunksOf n (drop n xs)

centre :: Int -> String -> String
centre width text = replicate ((width - length text) `div` 2) ' ' ++ text

data Trie = Trie [Int] [(Char, Trie)]

record :: Int -> String -> Trie -> Trie
record page [] (Trie pages next) = Trie (if take 1 pages == [page] then pages else page : pages) next
record page (c : cs) (Trie pages next) = Trie pages (update next)
  where
    update [] = [(c, record page cs (Trie [] []))]
    update entries@((d, child) : rest)
      | c < d     = (c, record page cs (Trie [] [])) : entries
      | c == d    = (d, record page cs child) : rest
      | otherwise = (d, child) : update rest

entriesOf :: Trie -> [(String, [Int])]
entriesOf (Trie pages next) =
  [("", reverse pages) | not (null pages)]
    ++ [(c : w, ps) | (c, child) <- next, (w, ps) <- entriesOf child]

ranges :: [Int] -> [String]
ranges []       = []
ranges (p : ps) = go p ps
  where go end rest = case rest of
          q : more | q == end + 1 -> go q more
          _ -> (if end == p then show p else show p ++ "-" ++ show end) : ranges rest

normal :: String -> [String]
normal = words . map (\c -> if isAlpha c then toLower c else ' ')

printBook :: Int -> IO ()
printBook width = do
  let pages = zip [1 ..] (chunksOf 50 (concatMap (layout width) (splitParagraphs (lines (book 700)))))
      uses  = [(number, w) | (number, page) <- pages, w <- concatMap normal page]
      index = entriesOf (foldl (\trie (number, w) -> record number w trie) (Trie [] []) uses)
  mapM_ (\(number, page) -> putStr (unlines (page ++ [centre width (show number)]))) pages
  mapM_ (\(w, ps) -> putStrLn (w ++ "  " ++ intercalate ", " (ranges ps))) index
  print [(head sizes, length sizes) | sizes <- group (sort (map (length . fst) index))]
  print (length [w | (w, _) <- index, "st" `isPrefixOf` w || "ng" `isSuffixOf` w])

main :: IO ()
main = mapM_ printBook [40, 50, 60, 70, 80]
