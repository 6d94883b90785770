-- Each operator of Test.Prop where it holds and where it does not. No property is exported.
module Verdicts (coin) where

import Data.List (nub, sort)
import Test.Prop

data Shape = Circle Float | Named String Shape

class Sized a where
  size :: a -> Int

coin :: Int
coin = 0 ? 1

from :: Int -> Int
from n = n ? from (n + 1)

radius :: Shape -> Float
radius (Circle r)      = r
radius (Named _ shape) = radius shape

holds :: Prop
holds = forAll [0 .. 16] $ \index ->
  [ 1 + 1 -=- (2 :: Int), coin + coin <~> anyOf [2, 1, 0], coin + coin <~~> anyOf [1, 2, 1, 0]
  , from 0 ~> 3 + coin, 1 <~ coin, 'a' `is` isLower, coin `isAlways` (< 2)
  , from 0 `isEventually` (> 9), uniquely True, always (coin < 2), eventually (coin == 1)
  , failing (head ""), successful (from 0), deterministic "a", coin + coin # 3, coin #< 3
  , from 0 #> 5 ] !! index

unequal, twoValues, noValue, otherSet, otherCounts, notAll, notAmong :: Prop
unequal     = "a" -=- "b"
twoValues   = coin -=- coin
noValue     = head "" -=- 'a'
otherSet    = coin <~> 0
otherCounts = coin * 0 <~~> 0
notAll      = coin ~> 2
notAmong    = from 0 <~ coin

notUnique, notAlways, never, succeeds, fails, miscounted, tooMany, tooFew, unbound :: Prop
notUnique  = uniquely (True ? True)
notAlways  = from 0 `isAlways` (< 3)
never      = coin `isEventually` (> 1)
succeeds   = failing (from 0)
fails      = successful (tail "")
miscounted = coin # 1
tooMany    = from 0 #< 2
tooFew     = coin #> 2
unbound    = [unknown] -=- [True]

solutions :: Prop
solutions = for (solutionOf (\xs -> xs ++ unknown =:= "ab")) (\xs -> always (length xs < 3))

finite :: Bool -> Ordering -> Prop
finite b o = trivial b (collectAs "least" (o == LT) (always True))

smallestFirst :: [Int] -> Prop
smallestFirst xs = sort xs -=- xs

fair :: [Bool] -> [Bool] -> Prop
fair xs ys = always (null xs || length ys < 2)

ownType :: Shape -> Prop
ownType shape = radius shape `is` \r -> r == fromInt (round r)

polymorphic :: (Eq a, Show a) => [a] -> Prop
polymorphic xs = always (length (nub xs) < 3)

numeric :: (Num a, Ord a, Show a) => a -> Prop
numeric x = x >= 0 ==> abs x -=- x

vacuous :: Int -> Prop
vacuous n = n /= n ==> always False

raises :: Int -> Prop
raises n = 1 `div` (n + 1) `is` (<= 1)

suspends :: Bool -> Prop
suspends b = (if b then unknown + 1 else 0) -=- (0 :: Int)

partial :: Maybe () -> Prop
partial Nothing = always True

equivalent, stricter, unnamed :: Prop
equivalent = sort <=> sortTwice
stricter   = sortTwice <=> twoOrNone
unnamed    = (\x -> x) <=> not

sortTwice, twoOrNone :: [Int] -> [Int]
sortTwice xs = sort (sort xs)
twoOrNone xs = sort xs ? []

returning, wrongResult, sameResult, raising, notRaising, ioRaising :: PropIO
returning   = return 'a' `returns` 'a'
wrongResult = return 'a' `returns` 'b'
sameResult  = return () `sameReturns` putStr ""
raising     = toError [error "deep"]
notRaising  = toError (head "")
ioRaising   = toIOError (readFile "missing")

higherOrder :: (Int -> Int) -> Prop
higherOrder f = f 0 -=- 0

ownClass :: Sized a => a -> Prop
ownClass x = size x -=- 0

writes :: String -> PropIO
writes path = writeFile path "" `returns` ()
