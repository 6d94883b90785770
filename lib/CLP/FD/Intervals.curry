-- Reasoning on bounds with integers of any size. It tells whether a condition fits a machine word,
-- and is the propagator of one that does not. Not for other use.
module CLP.FD.Intervals
  ( Interval, Bounds, withOpenEnds, rangeOf, rangeOfFactor, allowedFactors, narrowing, tooLarge
  ) where

import CLP.FD.Formula
import CLP.FD.Space
import Data.List (scanl, scanr)
import Sprite.Cold ()

-- A lower and an upper bound.
type Interval = (Int, Int)

-- The interval of each variable, by its id.
type Bounds = Int -> Interval

-- Stands for the bound of an open variable.
endless :: Int
endless = 2 ^ (1024 :: Int)

-- The error for a value that a space cannot hold.
tooLarge :: a
tooLarge = error ("CLP.FD: a variable cannot have a value beyond " ++ show (largest - 1))

-- From the bounds that a space has.
withOpenEnds :: Bounds -> Bounds
withOpenEnds stored id = case stored id of
  (low, high) -> ( if low == negate largest then negate endless else low
                 , if high == largest then endless else high )

-- The propagator of a condition.
narrowing :: Condition Sum -> Narrowing
narrowing condition stored = require (withOpenEnds stored) True condition

-- What the bounds tell of a condition.
truth :: Bounds -> Condition Sum -> Maybe Bool
truth bounds condition = case condition of
  Compare relation sum -> case (relation, rangeOf bounds sum) of
    (AtMost, (low, high)) | high <= 0             -> Just True
                          | low > 0               -> Just False
    (Equal, (low, high))  | low == 0 && high == 0 -> Just True
                          | low > 0 || high < 0   -> Just False
    (Unequal, _)                                  -> not <$> truth bounds (Compare Equal sum)
    _                                             -> Nothing
  Not c   -> not <$> truth bounds c
  Iff c d -> (==) <$> truth bounds c <*> truth bounds d
  And c d -> case (truth bounds c, truth bounds d) of
    (Just True, other) -> other
    (Nothing, other) | other /= Just False -> Nothing
    _                  -> Just False

require :: Bounds -> Bool -> Condition Sum -> Maybe [Range]
require bounds wanted condition = case (condition, wanted) of
    (Compare AtMost sum, True)  -> confine bounds sum (\(low, _) -> (low, 0))
    (Compare AtMost sum, False) -> confine bounds sum (\(_, high) -> (1, high))
    (Compare Equal sum, True)   -> confine bounds sum (const (0, 0))
    (Compare Equal sum, False)  -> confine bounds sum withoutZero
    (Compare Unequal sum, _)    -> require bounds (not wanted) (Compare Equal sum)
    (Not c, _)                  -> require bounds (not wanted) c
    (And c d, True)             -> (++) <$> require bounds True c <*> require bounds True d
    (And c d, False)            -> either' (\known -> if known then Just False else Nothing) c d
    (Iff c d, _)                -> either' (Just . (== wanted)) c d
  where
    -- The truth of one side may decide the other.
    either' decides c d = case (truth bounds c >>= decides, truth bounds d >>= decides) of
      (Just other, _) -> require bounds other d
      (_, Just other) -> require bounds other c
      _               -> Just []

withoutZero :: Interval -> Interval
withoutZero (low, high) = (if low == 0 then 1 else low, if high == 0 then -1 else high)

-- An interval that holds all values of the sum.
rangeOf :: Bounds -> Sum -> Interval
rangeOf bounds (Sum constant terms) = added constant (map (rangeOfTerm bounds) terms)

added :: Int -> [Interval] -> Interval
added constant ranges = (foldr ((+) . fst) constant ranges, foldr ((+) . snd) constant ranges)

rangeOfTerm :: Bounds -> (Int, Factor) -> Interval
rangeOfTerm bounds (coefficient, factor) =
  times (coefficient, coefficient) (rangeOfFactor bounds factor)

-- An interval that holds all values of the factor.
rangeOfFactor :: Bounds -> Factor -> Interval
rangeOfFactor bounds factor = case factor of
  Variable id    -> bounds id
  Product powers -> foldr1 times (map (rangeOfPower bounds) powers)

rangeOfPower :: Bounds -> (Sum, Int) -> Interval
rangeOfPower bounds (base, exponent) = raised exponent (rangeOf bounds base)

raised :: Int -> Interval -> Interval
raised exponent (low, high)
  | odd exponent = (low ^ exponent, high ^ exponent)
  | otherwise    = (max 0 (max low (negate high)) ^ exponent, max high (negate low) ^ exponent)

times :: Interval -> Interval -> Interval
times (a, b) (c, d) = (foldr1 min corners, foldr1 max corners)
  where corners = [a * c, a * d, b * c, b * d]

-- The integers whose product with some of the second lies in the first. The second has no zero.
divided :: Interval -> Interval -> Interval
divided (a, b) (c, d) = (foldr1 min [negate (negate n `div` m) | (n, m) <- corners],
                         foldr1 max [n `div` m | (n, m) <- corners])
  where corners = [(a, c), (a, d), (b, c), (b, d)]

-- Keeps a sum within what the function makes of its present range.
confine :: Bounds -> Sum -> (Interval -> Interval) -> Maybe [Range]
confine bounds sum@(Sum constant terms) allowed
  | max low least > min high most = Nothing
  | low <= least && most <= high  = Just []
  | otherwise                     = concat <$> sequence
      (zipWith (confineFactor bounds . snd) terms (sharesOf sum ranges (low, high)))
  where
    ranges        = map (rangeOfTerm bounds) terms
    (least, most) = added constant ranges
    (low, high)   = allowed (least, most)

-- The range that is left to each factor of a sum, if the sum is so related to zero.
allowedFactors :: Bounds -> Relation -> Sum -> [Interval]
allowedFactors bounds relation sum@(Sum constant terms) = sharesOf sum ranges $ case relation of
    Equal   -> (0, 0)
    AtMost  -> (fst (added constant ranges), 0)
    Unequal -> added constant ranges
  where ranges = map (rangeOfTerm bounds) terms

-- The same, from the ranges of its terms and the range that the sum must lie in.
sharesOf :: Sum -> [Interval] -> Interval -> [Interval]
sharesOf (Sum constant terms) ranges (low, high) = zipWith share terms ranges
  where
    (least, most) = added constant ranges
    share (coefficient, _) (own, ownMost) =
      case (max own (low - most + ownMost), min ownMost (high - least + own)) of
        (from, to) | from > to -> (1, 0)
                   | otherwise -> divided (from, to) (coefficient, coefficient)

confineFactor :: Bounds -> Factor -> Interval -> Maybe [Range]
confineFactor bounds factor allowed@(low, high)
  | low > high = Nothing
  | otherwise  = case factor of
      Variable id | low >= largest || high <= negate largest -> tooLarge
                  | otherwise -> Just [Range id (max low (negate largest)) (min high largest)]
      Product powers ->
        let ranges = map (rangeOfPower bounds) powers
            others = zipWith times (scanl times (1, 1) ranges) (tail (scanr times (1, 1) ranges))
        in concat <$> sequence (zipWith confinePower powers others)
  where
    confinePower (base, exponent) other = confine bounds base $ \own ->
      roots exponent own (quotients allowed other (raised exponent own))

-- Narrows the last interval to the integers whose product with some of the second is in the first.
quotients :: Interval -> Interval -> Interval -> Interval
quotients products@(low, high) divisor@(least, most) own
  | least > 0 || most < 0   = divided products divisor
  | low <= 0 && 0 <= high   = own
  | least == most           = (1, 0)
  | least == 0 || most == 0 = divided products (withoutZero divisor)
  | otherwise               = let limit = max high (negate low) in (negate limit, limit)

-- Narrows the first interval to the integers whose power lies in the second.
roots :: Int -> Interval -> Interval -> Interval
roots exponent (least, most) (low, high)
  | odd exponent = (rootFrom low, negate (rootFrom (negate high)))
  | high < 0     = (1, 0)
  | otherwise    = ( if least > negate inner then inner else negate outer
                   , if most < inner then negate inner else outer )
  where
    outer      = root exponent high
    inner      = rootFrom (max 0 low)
    rootFrom n = if n > 0 then root exponent (n - 1) + 1 else negate (root exponent (negate n))

-- Of a natural number, and rounded down, by Newton's method.
root :: Int -> Int -> Int
root exponent n = if exponent == 1 || n == 0 then n else improve (above 1)
  where
    above guess = if guess ^ exponent >= n then guess else above (16 * guess)
    improve guess =
      let better = ((exponent - 1) * guess + n `div` guess ^ (exponent - 1)) `div` exponent
      in if better >= guess then guess else improve better
