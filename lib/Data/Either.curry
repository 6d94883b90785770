-- Operations on values of one of two types.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Data.Either
  ( Either (..), either, isLeft, isRight, fromLeft, fromRight, lefts, rights, partitionEithers
  ) where

isLeft, isRight :: Either a b -> Bool
isLeft (Left _)  = True
isLeft (Right _) = False
isRight e = not (isLeft e)

fromLeft :: Either a b -> a
fromLeft (Left x) = x

fromRight :: Either a b -> b
fromRight (Right y) = y

lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers es = (lefts es, rights es)
