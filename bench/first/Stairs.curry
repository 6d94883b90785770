-- The first value lies under 500,000 open choices.
import Control.Search.SetFunctions

climb :: Int -> Int -> Int
climb n height = if n == 0 then height else (climb (n - 1) $! height + (1 ? 2))

main :: Int
main | climb 500000 0 >= 500000 = 500000

inSet :: Int
inSet = selectValue (set0 main)
