-- Six nested endless generators, so that the tree is wide.
import Control.Search.SetFunctions

from :: Int -> Int
from n = n ? from (n + 1)

main :: [Int]
main | xs == [4, 4, 4, 4, 4, 6] = xs
  where xs = id $!! map (\_ -> from 1) "abcdef"

inSet :: [Int]
inSet = selectValue (set0 main)
