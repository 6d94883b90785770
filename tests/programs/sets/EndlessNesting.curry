-- Sets nest without end, in a program that has no free variable.
-- status: 1
-- stderr: nested
-- skip: stress board: too large
import Control.Search.SetFunctions

wins :: Int -> Int
wins n | isEmpty (set1 wins rest) = rest where rest = n - (1 ? 2)

main :: Int
main = wins 3
