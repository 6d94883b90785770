-- Many finite left recursions, each some 50,000 deep.
import Control.Search.SetFunctions

down :: Int -> Int
down n | n > 0 = down (n - 1) ? n

main :: Int
main | x * y == 53 * 49999 = x + y
  where x = anyOf [1 .. 80]
        y = down (50000 + x)

inSet :: Int
inSet = foldValues (+) 0 (set0 main)
