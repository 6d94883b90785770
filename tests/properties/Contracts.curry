-- Contracts, equivalences, generators and functions as arguments: where each holds, and where not.
module Contracts () where

import Control.Search.SearchTree
import Control.Search.SearchTree.Generators
import Data.List (last, sort)
import Test.Prop

root'pre n = n >= 0
root'post n r = r * r <= n && n < (r + 1) * (r + 1)
root'spec n = last [r | r <- [0 .. n], r * r <= n]
root :: Int -> Int
root n = length (takeWhile (\r -> r * r <= n) [1 ..])

-- The contracts are narrower than the function.
larger'post :: Char -> Char -> Char -> Bool
larger'post a b c = c >= a && c >= b
larger'spec :: Int -> Int -> Int
larger'spec a b = if a > b then a else b
larger :: Ord a => a -> a -> a
larger a b = max a b ? a

op_x2B2B2B'post xs ys zs = length zs == length xs + length ys
xs +++ ys = xs ++ drop 1 ys

coin_ORGNDFUN b = b ? True

swap, lazySwap :: (a, b) -> (b, a)
swap (a, b) = (b, a)
lazySwap p  = (snd p, fst p)
lazier = swap <=> lazySwap

evens, doubles, fibs, slowFibs :: [Int]
evens    = [0, 2 ..]
doubles  = map (* 2) [0 ..]
fibs     = 0 : 1 : zipWith (+) fibs (tail fibs)
slowFibs = map fib [0 :: Int ..] where fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
endless   = evens <=> doubles
expensive = fibs <=> slowFibs

short, other :: Bool -> String
short _ = replicate 40 'a'
other _ = replicate 39 'a' ++ "b"
late = short <=> other

keep :: Ord a => [a] -> [a]
keep xs = length xs `seq` foldr seq xs xs
annotated = sort <=> (keep :: String -> String)

data Sorted a = Sorted [a]
newtype Small = Small Int
data Pair = Pair Small (Sorted Int)

genSorted :: Ord a => SearchTree a -> SearchTree (Sorted a)
genSorted elements = genCons1 (Sorted . sort) (genList elements)
genSmall = genCons0 (Small 1) ||| genCons0 (Small 2)

small (Small n) = always (n < 3)
nested (Pair (Small n) (Sorted xs)) = always (n < 3 && sort xs == xs)
generated (Sorted xs) = always (length (xs :: [Bool]) < 2)

newtype Rule = Rule (Bool -> Bool)

fusion :: (Int -> Bool) -> (Char -> Int) -> String -> Prop
fusion f g xs = map f (map g xs) -=- map (f . g) xs
commutes :: (Bool -> Bool -> Bool) -> Prop
commutes f = f True False -=- f False True
inside (Just (Rule f)) = f True -=- f False
inside Nothing         = always True
second :: ((Int -> Int) -> Bool) -> Prop
second f = always (f id)

rare :: Int -> Prop
rare n = n `mod` 1000 == 0 ==> always True

acts :: IO () -> Prop
acts _ = always True
