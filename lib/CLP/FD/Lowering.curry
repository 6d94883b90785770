-- From conditions to the propagators that enforce them. Not for other use.
module CLP.FD.Lowering (Part (..), small, withPropagators) where

import CLP.FD.Formula
import CLP.FD.Intervals
import CLP.FD.Space
import CLP.FD.Variables (newIdentity)
import Sprite.Cold ()

-- A problem is a list of these. In the end, none is `Required`.
data Part
  = Declared Range                  -- a variable with its bounds
  | Required (Condition Sum)        -- a condition that has no propagator yet
  | Ready Propagator                -- a propagator that C runs alone
  | Wide Propagator (Condition Sum) -- one that leaves its condition to Curry, always or at times

-- The limit for a sum that C adds up without checks: 2^61.
small :: Int
small = 2305843009213693952

-- Puts propagators in place of each required condition.
withPropagators :: Bounds -> [Part] -> [Part]
withPropagators bounds = foldr replace []
  where
    replace part rest = case part of
      Required condition -> enforce bounds condition rest
      _                  -> part : rest

enforce :: Bounds -> Condition Sum -> [Part] -> [Part]
enforce bounds condition rest = case condition of
    Compare relation sum
      | isSmall bounds sum -> Ready (linear (plainKind relation) [] sum) : rest
    Compare AtMost sum | fitsWords sum -> Wide (linear WideAtMost [] sum) condition : rest
    Compare Equal sum  | fitsWords sum -> Wide (linear WideEqual [] sum) condition : rest
    _ | all (isSmall bounds) (operands condition) ->
          Declared (Range holds 1 1) : reify bounds condition (1, holds) rest
      | otherwise -> Wide (Propagator InCurry 0 [(1, id) | id <- idsOf condition]) condition : rest
  where
    holds = newIdentity ()
    plainKind relation = case relation of
      Equal   -> SumEqual
      Unequal -> SumUnequal
      AtMost  -> SumAtMost

-- The propagator that compares a linear sum to zero. It may have a flag for its first term.
linear :: Kind -> [(Int, Int)] -> Sum -> Propagator
linear kind flag (Sum constant terms) =
  Propagator kind (negate constant) (flag ++ [(c, id) | (c, Variable id) <- terms])

-- Whether a sum is linear, and stays well within a machine word however it is added up.
isSmall :: Bounds -> Sum -> Bool
isSmall bounds (Sum constant terms) = within (abs constant) terms
  where
    within size rest = size < small && case rest of
      []                      -> True
      (_, Product _) : _      -> False
      (c, Variable id) : more -> case bounds id of
        (low, high) -> within (size + abs c * max 1 (max high (negate low))) more

-- Whether a sum is linear, and each of its numbers fits a machine word.
fitsWords :: Sum -> Bool
fitsWords sum@(Sum constant terms) =
  not (hasProduct sum) && all (\n -> abs n < largest) (constant : map fst terms)

-- Makes a *flag*, a variable that is 0 or 1, have the given value just if a condition holds. The
-- sides of a connective get flags of their own, and the connective is a comparison of those.
reify :: Bounds -> Condition Sum -> (Int, Int) -> [Part] -> [Part]
reify bounds condition flag@(value, id) rest = case condition of
    Not c               -> reify bounds c (1 - value, id) rest
    Compare Unequal sum -> reify bounds (Not (Compare Equal sum)) flag rest
    Compare Equal sum   -> comparison ReifiedEqual sum
    Compare AtMost sum  -> comparison ReifiedAtMost sum
    And c d -> connective c d (Propagator ReifiedAtMost (-2) [flag, (-1, new), (-1, other)])
    Iff c d -> connective c d (Propagator ReifiedEqual 0 [flag, (1, new), (-1, other)])
  where
    new   = newIdentity ()
    other = newIdentity ()
    connective c d propagator =
      Declared (Range new 0 1) : Declared (Range other 0 1) : Ready propagator
        : reify bounds c (1, new) (reify bounds d (1, other) rest)
    -- Only a plain sum keeps its total from step to step, so a long one is given a variable.
    comparison kind sum@(Sum constant terms)
      | null (drop 64 terms) = Ready (linear kind [flag] sum) : rest
      | otherwise            =
          Declared (uncurry (Range new) (rangeOf bounds sum))
            : Ready (linear SumEqual [] (Sum constant ((-1, Variable new) : terms)))
            : Ready (linear kind [flag] (variable new)) : rest
