-- The propagator in Curry, for products, for connectives, and for sums too large for a machine word.
-- It reasons on bounds. Not for other use.
module CLP.FD.Intervals (narrowing, tooLarge) where

import CLP.FD.Formula
import CLP.FD.Space

type Interval = (Int, Int)
type Bounds = Int -> Interval

-- Stands for the bound of an open variable.
endless :: Int
endless = 2 ^ (1024 :: Int)

tooLarge :: a
tooLarge = error ("CLP.FD: a variable cannot have a value beyond " ++ show (largest - 1))

narrowing :: Condition Sum -> Narrowing
narrowing condition stored = require bounds True condition
  where bounds id = case stored id of
          (low, high) -> ( if low == negate largest then negate endless else low
                         , if high == largest then endless else high )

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

rangeOf :: Bounds -> Sum -> Interval
rangeOf bounds (Sum constant terms) = added constant (map (rangeOfTerm bounds) terms)

added :: Int -> [Interval] -> Interval
added constant ranges = (foldr ((+) . fst) constant ranges, foldr ((+) . snd) constant ranges)

rangeOfTerm :: Bounds -> (Int, Factor) -> Interval
rangeOfTerm bounds (coefficient, factor) = times (coefficient, coefficient) $ case factor of
  Variable id -> bounds id
  Product x y
    | x == y    -> case rangeOf bounds x of
        (low, high) -> (square (max 0 (max low (negate high))), max (square low) (square high))
    | otherwise -> times (rangeOf bounds x) (rangeOf bounds y)

square :: Int -> Int
square n = n * n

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
confine bounds (Sum constant terms) allowed
  | max low least > min high most = Nothing
  | low <= least && most <= high  = Just []
  | otherwise                     = concat <$> sequence (zipWith confineTerm terms ranges)
  where
    ranges        = map (rangeOfTerm bounds) terms
    (least, most) = added constant ranges
    (low, high)   = allowed (least, most)
    confineTerm (coefficient, factor) (own, ownMost) = confineFactor bounds factor $
      divided (max own (low - most + ownMost), min ownMost (high - least + own))
              (coefficient, coefficient)

confineFactor :: Bounds -> Factor -> Interval -> Maybe [Range]
confineFactor bounds factor allowed@(low, high)
  | low > high = Nothing
  | otherwise  = case factor of
      Variable id | low >= largest || high <= negate largest -> tooLarge
                  | otherwise -> Just [Range id (max low (negate largest)) (min high largest)]
      Product x y | x == y    -> confine bounds x roots
                  | otherwise -> (++) <$> confineBy x y <*> confineBy y x
  where
    hasZero = low <= 0 && 0 <= high
    confineBy x y = confine bounds x $ \own -> case rangeOf bounds y of
      divisor@(least, most)
        | least > 0 || most < 0 -> divided allowed divisor
        | hasZero               -> own
        | least == most         -> (1, 0)
        | least == 0 || most == 0 -> divided allowed (withoutZero divisor)
        | otherwise             -> let limit = max high (negate low) in (negate limit, limit)
    roots (least, most) =
      let outer = squareRoot high
          inner = if low <= 0 then 0 else squareRoot (low - 1) + 1
      in ( if least > negate inner then inner else negate outer
         , if most < inner then negate inner else outer )

-- Rounded down, by Newton's method.
squareRoot :: Int -> Int
squareRoot n = if n <= 0 then 0 else improve (above 1)
  where
    above guess = if square guess >= n then guess else above (16 * guess)
    improve guess = let better = (guess + n `div` guess) `div` 2
                    in if better >= guess then guess else improve better
