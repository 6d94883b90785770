-- Functional patterns for the section `unused`, which puts them where a benchmark's `main` can reach them:
--
--     main = if isWanted then known else Tak.main
module Unused (isWanted, none, known, choosing, opaque) where

-- False, but only a run can tell.
isWanted :: Bool
isWanted = length (orbit 27) == 1

orbit :: Int -> [Int]
orbit n = n : if n == 1 then [] else orbit (if even n then n `div` 2 else 3 * n + 1)

-- A pattern of a known function, which can be compiled.
known :: a
known = error (show (final (orbit 7)))

final :: [Int] -> Int
final (_ ++ [x]) = x

-- A pattern of a function that is not known before the run.
opaque :: a
opaque = error (show (map (\f -> without f (orbit 7)) (iterate (\f -> f . f) (7 :))))

without :: ([Int] -> [Int]) -> [Int] -> [Int]
without prefix list | prefix rest =:<= list = rest where rest free

-- A pattern of a known function that has several values, and so keeps its choice.
choosing :: a
choosing = error (show (element (orbit 7)))

element :: [Int] -> Int
element (_ ++ x : _) = x

-- What the others are compared with.
none :: a
none = error (show (head (reverse (orbit 7))))
