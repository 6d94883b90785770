-- Makes conditions linear, by giving *names* to their products. Not for other use.
--
-- A name is a new variable. In x (y + 1)^2 <= z, the base y + 1 is named b and the product p, which
-- leaves b = y + 1, p <= z, and a propagator in C for p = x b^2. Equal terms get the same name
-- throughout a problem, so what one condition finds out about a product serves the others too.
module CLP.FD.Products (withNamedProducts) where

import CLP.FD.Formula
import CLP.FD.Intervals
import CLP.FD.Lowering
import CLP.FD.Space
import CLP.FD.Variables (newIdentity)
import Data.List (groupBy, sortBy)
import Sprite.Cold ()

-- A product or a base, and a range that it has in every solution.
type Need = (Sum, Interval)

-- A search tree, from terms to their names.
data Names = NoNames | Names Names Sum Int Names

-- A condition is left as it is if one of its names would need more than a machine word.
withNamedProducts :: Bounds -> [Part] -> [Part]
withNamedProducts stored parts = concatMap (define names) named ++ map rewritten planned
  where
    planned = map (plan (withOpenEnds stored)) parts
    sorted  = sortBy (\a b -> fst a <= fst b) (concatMap snd planned)
    named   = [ (fst (head same), newIdentity (), map snd same)
              | same <- groupBy (\a b -> fst a == fst b) sorted ]
    names   = treeOf [(term, id) | (term, id, _) <- named]
    rewritten entry = case entry of
      (Required condition, _ : _) ->
        Required (mapCondition (\relation -> Compare relation . linearised names) condition)
      (part, _) -> part

-- A part in the form whose terms are to be named, and those terms; none if they do not all fit.
plan :: Bounds -> Part -> (Part, [Need])
plan bounds part = case part of
    Required condition | any hasProduct (operands condition) -> head $
      [ (Required form, needs) | form <- forms condition
                               , let needs = needsOf bounds form, all (fits . snd) needs ]
        ++ [(part, [])]
    _ -> (part, [])
  where
    fits (low, high) = abs low < largest && abs high < largest
    forms condition  = [mapCondition (\relation -> Compare relation . grouped) condition, condition]

-- Makes each long product a tree of short ones, so that a change to one base costs little.
grouped :: Sum -> Sum
grouped (Sum constant terms) = Sum constant [(c, inFactor factor) | (c, factor) <- terms]
  where
    inFactor factor = case factor of
      Product powers | not (null (drop 16 powers)) -> inFactor (Product (groups powers))
      _                                            -> factor
    groups powers = case splitAt 8 powers of
      (some, rest) | null rest -> some
                   | otherwise -> (alone (Product some), 1) : groups rest

needsOf :: Bounds -> Condition Sum -> [Need]
needsOf bounds condition = case condition of
  -- In x y z = n, the product fits if n does, however large its factors may be.
  Compare relation sum -> needsWithin bounds sum (allowedFactors bounds relation sum)
  _                    -> concatMap (needsOfSum bounds) (operands condition)

needsOfSum :: Bounds -> Sum -> [Need]
needsOfSum bounds sum@(Sum _ terms) =
  needsWithin bounds sum (map (rangeOfFactor bounds . snd) terms)

-- Given the ranges of the sum's factors.
needsWithin :: Bounds -> Sum -> [Interval] -> [Need]
needsWithin bounds (Sum _ terms) ranges = concat
  [ (alone product, range) : concatMap (needsOfBase bounds range . fst) powers
  | ((_, product@(Product powers)), range) <- zip terms ranges ]

-- Given the range of its product. Unless that is 0, no base is farther from 0 than it is.
needsOfBase :: Bounds -> Interval -> Sum -> [Need]
needsOfBase bounds (low, high) base = case base of
    Sum 0 [(1, Variable _)] -> []
    Sum 0 [(1, Product _)]  -> needsWithin bounds base [range]
    _                       -> (base, range) : needsOfSum bounds base
  where
    limit = max high (negate low)
    range = case rangeOf bounds base of
      (least, most) | low <= 0 && 0 <= high -> (least, most)
                    | otherwise             -> (max least (negate limit), min most limit)

alone :: Factor -> Sum
alone factor = Sum 0 [(1, factor)]

define :: Names -> (Sum, Int, [Interval]) -> [Part]
define names (term, id, ranges) =
    definition : [Declared (Range id low high) | (low, high) <- ranges]
  where
    definition = case term of
      Sum 0 [(1, Product powers)] -> Ready $
        Propagator Powers 0 ((1, id) : [(exponent, nameOf names base) | (base, exponent) <- powers])
      _ -> case linearised names term of
        Sum constant terms -> Required (Compare Equal (Sum constant ((-1, Variable id) : terms)))

linearised :: Names -> Sum -> Sum
linearised names (Sum constant terms) =
  Sum constant [(c, Variable (nameOf names (alone factor))) | (c, factor) <- terms]

-- A variable is its own name.
nameOf :: Names -> Sum -> Int
nameOf names term = case term of
    Sum 0 [(1, Variable id)] -> id
    _                        -> search names
  where
    search (Names before key id after) = case compare term key of
      LT -> search before
      EQ -> id
      GT -> search after

-- The terms are sorted.
treeOf :: [(Sum, Int)] -> Names
treeOf entries = case splitAt (length entries `div` 2) entries of
  (_, [])                      -> NoNames
  (before, (term, id) : after) -> Names (treeOf before) term id (treeOf after)
