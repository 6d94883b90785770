-- Memo tables: top-level lazy streams and trees, and rows that are defined by themselves.
module Memo where

import Data.List (last, maximum, minimum, scanl, sum)

-- An infinite tree with a value for each natural number.
data Trie a = Trie (Trie a) a (Trie a)

instance Functor Trie where
  fmap f (Trie l x r) = Trie (fmap f l) (f x) (fmap f r)

naturals :: Trie Int
naturals = go 0 1
  where go n step = Trie (go (n + step) (2 * step)) n (go (n + 2 * step) (2 * step))

index :: Trie a -> Int -> a
index (Trie l x r) n
  | n == 0    = x
  | otherwise = case (n - 1) `divMod` 2 of
      (q, 0) -> index l q
      (q, _) -> index r q

memoise :: (Int -> a) -> Int -> a
memoise f = index (fmap f naturals)

modulus :: Int
modulus = 1000000007

-- The length of the way from a number down to 1. Only small numbers are remembered.
collatz :: Int -> Int
collatz = memoise steps

steps :: Int -> Int
steps n
  | n <= 1         = 0
  | next < 100000  = 1 + collatz next
  | otherwise      = 1 + steps next
  where next = if even n then n `div` 2 else 3 * n + 1

-- Euler's recurrence over the pentagonal numbers.
partitionTable :: Trie Int
partitionTable = fmap count naturals
  where
    count n
      | n == 0    = 1
      | otherwise = sum (zipWith (*) signs [partitions (n - p) | p <- takeWhile (<= n) pentagonals])
                      `mod` modulus

partitions :: Int -> Int
partitions = index partitionTable

pentagonals :: [Int]
pentagonals = concat [[k * (3 * k - 1) `div` 2, k * (3 * k + 1) `div` 2] | k <- [1 ..]]

signs :: [Int]
signs = 1 : 1 : -1 : -1 : signs

fibs :: [Int]
fibs = 0 : 1 : zipWith (\a b -> (a + b) `mod` modulus) fibs (tail fibs)

primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]

isPrime :: Int -> Bool
isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

hamming :: [Int]
hamming = 1 : merge (map (2 *) hamming) (merge (map (3 *) hamming) (map (5 *) hamming))

merge :: [Int] -> [Int] -> [Int]
merge xs@(x : xt) ys@(y : yt) = case compare x y of
  LT -> x : merge xt ys
  EQ -> x : merge xt yt
  GT -> y : merge xs yt

catalans :: [Int]
catalans = 1 : map next [1 ..]
  where next n = let known = take n catalans
                 in sum (zipWith (\a b -> a * b `mod` modulus) known (reverse known)) `mod` modulus

editDistance :: Eq a => [a] -> [a] -> Int
editDistance xs ys = last (foldl row [0 .. length xs] ys)
  where
    row previous y = scanl (cell y) (head previous + 1) (zip3 xs previous (tail previous))
    cell y left (x, diagonal, above) =
      minimum [above + 1, left + 1, diagonal + if x == y then 0 else 1]

-- The ways to pay each amount.
change :: [Int] -> [Int]
change = foldr withCoin (1 : repeat 0)
  where withCoin coin without =
          let (small, large) = splitAt coin without
              ways = small ++ zipWith (\a b -> (a + b) `mod` modulus) large ways
          in ways

knapsack :: Int -> [(Int, Int)] -> Int
knapsack capacity items = last (foldl consider (replicate (capacity + 1) 0) items)
  where consider best (weight, worth) =
          take weight best ++ zipWith max (drop weight best) (map (+ worth) best)

strand :: Int -> Int -> String
strand size seed = take size ["acgt" !! (n `div` 16 `mod` 4) | n <- iterate step seed]
  where step n = (n * 75 + 74) `mod` 65537

main :: IO ()
main = print
  [ maximum (map collatz [1 .. 99999])
  , partitions 6000
  , fibs !! 100000
  , primes !! 30000
  , hamming !! 10000
  , catalans !! 1500
  , editDistance (strand 600 1) (strand 600 2)
  , change [1, 2, 5, 10, 20, 50, 100, 200] !! 50000
  , knapsack 3000 [(1 + p `mod` 89, p `mod` 101) | p <- take 100 primes] ]
