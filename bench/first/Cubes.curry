-- Three nested endless generators: three cubes that add up to a cube.
import Control.Search.SetFunctions

from :: Int -> Int
from n = n ? from (n + 1)

main :: (Int, Int, Int)
main | x < y && y < z && cube x + cube y + cube z == cube 46 && x > 20 = (x, y, z)
  where x = from 1
        y = from 1
        z = from 1
        cube n = n * n * n

inSet :: (Int, Int, Int)
inSet = selectValue (set0 main)
