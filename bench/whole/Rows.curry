-- Nested finite generators, each row of which outlasts many slices and so looks endless.
import Control.Search.SetFunctions

upTo :: Int -> Int -> Int
upTo n limit | n <= limit = n ? upTo (n + 1) limit

main :: Int
main | x * y == 37 * 1000003 = x + y
  where x = upTo 1 40
        y = upTo 1 1500000

inSet :: Int
inSet = foldValues (+) 0 (set0 main)
