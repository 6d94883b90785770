-- Large models of CLPFD. See growth_variables.rs.
import CLPFD
import Control.Search.Unsafe (someValue)
import System.Environment (getArgs)

variables :: Int -> [Int]
variables n = if n == 0 then [] else unknown : variables (n - 1)

total :: [Int] -> Int
total = foldl (+) 0

neighbours :: (Int -> Int -> Bool) -> [Int] -> Bool
neighbours relation xs = and (zipWith relation xs (tail xs))

pairs :: [a] -> [[a]]
pairs xs = if null xs then [] else take 2 xs : pairs (drop 2 xs)

running :: Int -> [Int] -> [Int]
running sofar xs = sofar : case xs of
  []       -> []
  x : rest -> running (sofar +# x) rest

-- Its first solution gives the value.
model :: String -> Int -> [Int] -> Int
model name n xs = case name of
    "unconstrained" -> (domain xs 1 3 & labeling [] xs) &> total xs
    "sum"           -> (domain xs 0 1 & sum xs (=#) (n `div` 2) & labeling [] xs) &> 2 * total xs
    "sumInTurn"     -> (domain xs 0 1 & sum xs (=#) (n `div` 2) & all indomain xs) &> 2 * total xs
    "folded"        -> (domain xs 0 1 & foldr (+#) 0 xs =# n) &> total xs
    "runningSums"   -> (domain xs 1 2 & all (<=# n) (running 0 xs)) &> total xs
    "count"         -> (domain xs 0 1 & count 1 xs (=#) (n `div` 2) & all indomain xs) &> 2 * total xs
    "rising"        -> (domain xs 1 n & neighbours (<#) xs) &> xs !! (n - 1)
    "falling"       -> (domain xs 1 n & neighbours (>#) xs) &> head xs
    "domainsLast"   -> (neighbours (<#) xs & domain xs 1 n) &> xs !! (n - 1)
    "slackChain"    -> (domain xs 1 (2 * n) & neighbours (<#) xs & labeling [] xs) &> xs !! (n - 1)
    "star"          -> (domain [y] 0 (2 * n) & and [domain [x] i n && x <=# y | (i, x) <- zip [1 ..] xs]
                         & indomain y) &> y
    "path"          -> (coloured & labeling [] xs) &> firstColours
    "pathInTurn"    -> (coloured & all indomain xs) &> firstColours
    "pathInPairs"   -> (coloured & all (labeling []) (pairs xs)) &> firstColours
    "pathBound"     -> (coloured & and (zipWith (\x i -> x =:= 1 + i `mod` 2) xs [0 ..])) &> firstColours
    "aliased"       -> (domain xs 1 3 & all (/=# 2) xs & neighbours (=:=) xs & indomain (head xs))
                         &> total xs
    _               -> error name
  where coloured     = domain xs 1 3 & neighbours (/=#) xs
        firstColours = 2 * length (filter (== 1) xs)
        y free

main :: IO ()
main = do
  arguments <- getArgs
  let n = read (arguments !! 1)
  print (someValue (model (head arguments) n (variables n)))
