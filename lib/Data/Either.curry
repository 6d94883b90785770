-- Operations on values of one of two types.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight, lefts, rights, partitionEithers
  ) where

-- Whether it is a Left.
isLeft :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False

-- Whether it is a Right.
isRight :: Either a b -> Bool
isRight e = not (isLeft e)

-- What a Left holds. It fails on a Right.
fromLeft :: Either a b -> a
fromLeft (Left x) = x

-- What a Right holds. It fails on a Left.
fromRight :: Either a b -> b
fromRight (Right y) = y

-- What the Lefts hold, in order.
lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

-- What the Rights hold, in order.
rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

-- The results of `lefts` and `rights`: `partitionEithers [Left 1, Right 'a', Left 2]` gives
-- `([1, 2], "a")`.
partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = (lefts es, rights es)
