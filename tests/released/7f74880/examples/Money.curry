-- A puzzle: give each letter a digit of its own so that SEND + MORE = MONEY.
module Money where

-- Any one element, and the others.
pick :: [a] -> (a, [a])
pick (x : xs) = (x, xs) ? (let (y, ys) = pick xs in (y, x : ys))

-- Any n different elements, in any order.
distinct :: Int -> [a] -> [a]
distinct n xs = if n == 0 then [] else let (y, ys) = pick xs in y : distinct (n - 1) ys

-- The carry out of a column. It fails unless the column adds up to the digit below it.
column :: Int -> Int -> Int -> Int -> Int
column carry a b digit | total `mod` 10 == digit = total `div` 10
  where total = carry + a + b

-- It reads as "try all 1,814,400 assignments". But a letter is chosen only when a column needs it,
-- so one wrong column rules out every choice of the letters that were not yet needed.
main :: (Int, Int, Int)
main | m /= 0 && thousands == m && s /= 0 = (number [s,e,n,d], number [m,o,r,e], number [m,o,n,e,y])
  where
    [m, d, e, y, n, r, o, s] = distinct 8 [0 .. 9]
    units     = column 0        d e y
    tens      = column units    n r e
    hundreds  = column tens     e o n
    thousands = column hundreds s m o
    number    = foldl (\high digit -> 10 * high + digit) 0
