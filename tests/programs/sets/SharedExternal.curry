-- A user's C may have effects, so each search on a copy makes its own call of it.
import Control.Search.Unsafe (oneValue)

nextNumber :: () -> Int
nextNumber external

main :: [Maybe Int]
main = length table `seq` [oneValue (table !! k) | k <- [40, 40, 39]]
  where table = map (* 2) [1 .. 40] ++ [nextNumber ()]
