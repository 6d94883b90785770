-- A left recursion, with its value 300,000 calls down.
import Control.Search.SetFunctions

odds :: Int -> Int
odds n = odds (n + 2) ? n

main :: Int
main | n * n == 600001 * 600001 = n
  where n = odds 1

inSet :: Int
inSet = selectValue (set0 main)
