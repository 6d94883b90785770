-- A search of 2^23 leaves, of which all but one fail, each only after its last choice.
module Leaves where

number :: Int -> Int
number bits = if bits == 0 then 0 else (0 ? 1) + 2 * number (bits - 1)

main :: Int
main | n == 5000000 = n where n = number 23
