-- A finite tree that only depth-first search gets through, with an endless one beside it.
import Control.Search.SetFunctions

place :: Int -> [Int] -> [Int]
place n qs | length qs == n = qs
           | otherwise      = let q = anyOf [1 .. n] in safe q 1 qs &> place n (q : qs)

safe :: Int -> Int -> [Int] -> Bool
safe _ _ []       = True
safe q d (p : ps) = q /= p && abs (q - p) /= d && safe q (d + 1) ps

barren :: Int -> Int
barren n = barren (2 * n) ? barren (2 * n + 1)

main :: Int
main = length (place 20 []) ? barren 0

inSet :: Int
inSet = selectValue (set0 main)
