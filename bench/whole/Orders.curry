-- A bushy tree: all orders of ten numbers.
import Control.Search.SetFunctions

insert :: Int -> [Int] -> [Int]
insert x xs = x : xs ? case xs of
  y : ys -> y : insert x ys

weight :: [Int] -> Int
weight xs = foldl (\total x -> 11 * total + x) 0 xs

main :: Int
main | total == weight [3, 1, 4, 10, 5, 9, 2, 6, 8, 7] = total
  where total = weight (foldr insert [] [1 .. 10])

inSet :: Int
inSet = foldValues (+) 0 (set0 main)
