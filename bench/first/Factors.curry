-- Two nested endless generators, with a value far out on both.
import Control.Search.SetFunctions

from :: Int -> Int
from n = n ? from (n + 1)

main :: (Int, Int)
main | x < y && x * y == 401 * 409 = (x, y)
  where x = from 2
        y = from 2

inSet :: (Int, Int)
inSet = selectValue (set0 main)
