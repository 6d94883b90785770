-- What the hosts beside this ask for, by name.
module Jobs where

import qualified CLP.FD as FD
import Control.Search.SetFunctions
import Data.List (sum)

job :: String -> Int -> Int
job name n = case name of
  "queens"    -> sum (queens n)
  "inSet"     -> length (sortValues (set1 queens n))
  "solver"    -> solver n
  "primes"    -> primes !! n
  "spin"      -> spin n
  "spinOrOne" -> spin n ? 1
  "hog"       -> let xs = [n ..] in length xs + head xs
  "squares"   -> squares n
  "error"     -> error (replicate n 'x')
  _           -> length name

queens :: Int -> [Int]
queens size = foldr place [] [1 .. size]
  where place _ placed | and (zipWith misses [1 ..] placed) = column : placed
          where column = anyOf [1 .. size]
                misses distance other = other /= column && abs (other - column) /= distance

solver :: Int -> Int
solver n = let xs = take n (FD.domain 1 n) in head (FD.solveFD [] xs (FD.allDifferent xs))

-- A constant, of which each thread needs its own.
primes :: [Int]
primes = 2 : filter isPrime [3, 5 ..]
  where isPrime n = all (\p -> n `mod` p /= 0) (takeWhile (\p -> p * p <= n) primes)

spin :: Int -> Int
spin n = if n < 0 then n else spin ((n + 1) `mod` 1000)

squares :: Int -> Int
squares n = if n < 0 then n else squares (n * n)
