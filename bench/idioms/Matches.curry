-- Set functions as negation, nested, over searches that do make choices: who wins a game of taking matches.
module Matches where

import Control.SetFunctions

move :: Int -> Int
move n | taken <= n = n - taken where taken = 1 ? 3 ? 4

winningMove :: Int -> Int
winningMove n | isEmpty (set1 winningMove $! rest) = rest where rest = move n

main :: Int
main | notEmpty (set1 winningMove n) = n where n = anyOf [1 .. 30]
