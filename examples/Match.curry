-- A command-line filter: prints the lines that match a pattern, in which `*` stands for any text
-- and `?` for any character.
--
--   Match PATTERN [FILE...]
{-# OPTIONS_FRONTEND -Wno-overlapping #-}
module Match where

import Control.Search.SetFunctions (notEmpty, set2)
import System.Environment (getArgs)
import System.IO (getContents)

-- Succeeds once for each way in which the pattern matches. Both rules for a star apply: it ends
-- here, or it takes one more character.
matches :: String -> String -> Bool
matches []         []       = True
matches ('*' : ps) text     = matches ps text
matches ('*' : ps) (_ : cs) = matches ('*' : ps) cs
matches (p : ps)   (c : cs) | p /= '*' && (p == '?' || p == c) = matches ps cs

-- An action cannot make a choice, so a set function turns the search into a yes or a no. It stops
-- at the first match.
select :: String -> String -> IO ()
select glob = putStr . unlines . filter (notEmpty . set2 matches glob) . lines

main :: IO ()
main = do
  arguments <- getArgs
  case arguments of
    []           -> error "usage: Match PATTERN [FILE...]"
    [glob]       -> getContents >>= select glob
    glob : files -> mapM_ (\file -> readFile file >>= select glob) files
