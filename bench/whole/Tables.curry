-- Few branches, each of which works for many slices on a large list of its own.
import Control.Search.SetFunctions

checksum :: Int -> Int
checksum seed = foldl (\total k -> (total + remainders k) `mod` 1000003) 0 [2 .. 40]
  where table        = take 200000 (iterate (\x -> (x * 75 + 74) `mod` 65537) seed)
        remainders k = foldl (\sum x -> sum + x `mod` k) 0 table

main :: Int
main | checksum seed >= 0 && seed == 17 = seed
  where seed = anyOf [1 .. 30]

inSet :: Int
inSet = foldValues (+) 0 (set0 main)
