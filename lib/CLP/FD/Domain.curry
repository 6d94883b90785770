-- The values that are left to a variable of CLPFD. Not for other use.
module CLP.FD.Domain
  ( Domain, Restriction (..), anything, only, lowest, highest, valueOf, narrowed, admits
  , restrictionsOf, rangeOf, fitsSolver, fromRange
  ) where

import CLP.FD.Space (largest)
import CLP.FD.Table

-- Its bounds, if it has them, and the values between those that are missing.
data Domain = Domain (Maybe Int) (Maybe Int) (Table ())

-- A way to remove values.
data Restriction
  = From Int    -- keeps those from this one on
  | UpTo Int    -- keeps those up to this one
  | Without Int -- removes this one

-- All integers.
anything :: Domain
anything = Domain Nothing Nothing emptyTable

-- One value.
only :: Int -> Domain
only n = Domain (Just n) (Just n) emptyTable

-- The lower bound, if there is one.
lowest :: Domain -> Maybe Int
lowest  (Domain low _ _)  = low

-- The upper bound, if there is one.
highest :: Domain -> Maybe Int
highest (Domain _ high _) = high

-- The value, if only one is left.
valueOf :: Domain -> Maybe Int
valueOf domain = case domain of
  Domain (Just low) (Just high) _ | low == high -> Just low
  _                                             -> Nothing

-- Whether the value is left.
admits :: Domain -> Int -> Bool
admits (Domain low high holes) n =
  maybe True (<= n) low && maybe True (>= n) high && not (has holes n)

-- Nothing if the restriction removes no value. Fails if it removes all.
narrowed :: Domain -> Restriction -> Maybe Domain
narrowed domain@(Domain low high holes) restriction = case restriction of
    From n    | maybe True (< n) low    -> between (Just $! present 1 n) high
    UpTo n    | maybe True (> n) high   -> between low (Just $! present (-1) n)
    Without n | maybe False (== n) low  -> narrowed domain (From (n + 1))
              | maybe False (== n) high -> narrowed domain (UpTo (n - 1))
              | admits domain n         -> Just $! (Domain low high $! inserted n () holes)
    _                                   -> Nothing
  where
    present step n = if has holes n then present step (n + step) else n
    between least most = case (least, most) of
      (Just a, Just b) | a > b -> failed
      _                        -> Just (Domain least most holes)

-- Those that narrow `anything` to the domain.
restrictionsOf :: Domain -> [Restriction]
restrictionsOf (Domain low high holes) =
  [From n | Just n <- [low]] ++ [UpTo n | Just n <- [high]] ++ [Without n | (n, _) <- entries holes]

-- The bounds as the solver has them, with `largest` for one that is missing.
rangeOf :: Domain -> (Int, Int)
rangeOf (Domain low high _) = (maybe (negate largest) id low, maybe largest id high)

-- Whether the solver can represent the bounds that the domain has.
fitsSolver :: Domain -> Bool
fitsSolver (Domain low high _) = fits low && fits high
  where fits = maybe True (\n -> negate largest < n && n < largest)

-- The restrictions to bounds that the solver has found. It undoes `rangeOf`.
fromRange :: (Int, Int) -> [Restriction]
fromRange (low, high) = [From low | low > negate largest] ++ [UpTo high | high < largest]
