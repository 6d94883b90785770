-- A producer may make several cells at a time, and stops wherever its input is not a value.
{-# OPTIONS_FRONTEND -Wnone #-}

-- The same list, with its first cells evaluated.
early :: Int -> [a] -> [a]
early count list = length (take count list) `seq` list

merge :: [Int] -> [Int] -> [Int]
merge []       ys       = ys
merge (x : xs) []       = x : xs
merge (x : xs) (y : ys) = if x <= y then x : merge xs (y : ys) else y : merge (x : xs) ys

quotients :: [Int] -> [Int]
quotients []       = []
quotients (x : xs) = let q = 100 `div` x in q `seq` q : quotients xs

main =
  ( and [ take n (early n ([1 .. n] ++ failed) ++ [0]) == [1 .. n] | n <- [0 .. 20] ]
  , and [ early n [1 .. n] ++ early n [0] == [1 .. n] ++ [0] | n <- [0 .. 20] ]
  , take 3 (quotients (early 5 [1, 2, 4, 0, 5]))
  , take 4 (merge (early 3 [1, 4, error "unseen"]) (early 3 [2, 3, 5]))
  , take 6 (map (* 2305843009213693952) (early 6 [1 ..]))
  , take 3 (early 3 (1 : 2 : 3 : ([4] ? [5])) ++ [6]) )
