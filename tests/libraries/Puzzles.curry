-- Searches of several kinds, and several ways to end badly.
module Puzzles where

import CLP.FD
import Control.Search.SetFunctions
import System.IO
import System.IOExts (evalCmd, execCmd)
import System.Process (exitWith)

queens :: Int -> [Int]
queens n = place n []
 where
  place k qs | k == 0    = qs
             | otherwise = let q = anyOf [1 .. n] in safe q qs &> place (k - 1) (q : qs)
  safe q qs = and [q /= x && abs (q - x) /= d | (d, x) <- zip [1 ..] qs]

from :: Int -> Int
from n = n ? from (n + 1)

countQueens :: Int -> Int
countQueens n = foldValues (+) 0 (mapValues (const 1) (set1 queens n))

pairsOfSum :: Int -> [Int]
pairsOfSum n = let xs@[x, y] = take 2 (domain 0 n) in solveFD [] xs (x + y =# fd n)

-- A table that all calls in one search share.
squares :: [Int]
squares = map (\n -> n * n) [0 ..]

square :: Int -> Int
square n = squares !! n ? squares !! (n + 1)

spin :: Int -> Int
spin n = if n < 0 then n else spin (n + 1)

deep :: Int -> Int
deep n = if n == 0 then 0 else 1 + deep (n - 1)

bang :: Int -> Int
bang n = n ? error ("bang " ++ show n)

hog :: Int -> Int
hog n = let xs = [n ..] in length xs + length xs

leave :: Int -> IO ()
leave status = writeFile "left" "written" >> exitWith status

note :: IO ()
note = openFile "left" WriteMode >>= \file -> hPutStr file "noted"

-- The heap is full while C holds the digits.
digits :: Int -> Int
digits n = length (show (10 ^ n :: Int))

endlessLine :: IO Int
endlessLine = length <$> (openFile "/dev/zero" ReadMode >>= hGetLine)

-- It takes next to no steps.
pour :: IO ()
pour = writeFile "/dev/null" (repeat 'a')

-- What a child that reads nothing gives for a long input, and its blocked signals.
children :: IO (Int, String)
children = do
  (status, _, _) <- evalCmd "true" [] (replicate 200000 'a')
  (_, blocked, _) <- evalCmd "grep" ["SigBlk", "/proc/self/status"] ""
  return (status, blocked)

abandon :: IO String
abandon = execCmd "true" >>= \(_, output, _) -> hGetContents output

waits :: Int
waits = 1 ? (let x free in ensureNotFree x)

-- Tells the host that it is about to wait.
listen :: Int -> IO String
listen notify = callBack notify 0 >> getLine

nested :: Int -> Int -> IO Int
nested function n = do
  inner <- callBack function n
  return (inner + deep n)

-- Each value is what this search has kept before.
remembered :: Int -> [Int]
remembered n = swap [n] `seq` (swap [n + 1] ? swap [n + 2])

callBack :: Int -> Int -> IO Int
callBack external

swap :: [Int] -> [Int]
swap external
