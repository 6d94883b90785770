-- From a snapshot of formulas to their first space. Not for other use.
module CLP.FD.Problem (Problem (..), problem) where

import CLP.FD.Formula
import CLP.FD.Intervals
import CLP.FD.Space
import CLP.FD.Variables (newIdentity)
import Data.List (nub)

-- With the ids of the expressions that are wanted but not labelled.
data Problem = Problem Space [Int]

-- What a formula becomes. Any expression can stand as a new variable, with an equation for it.
data Part = Declared Range | Required (Condition Sum) | Ready Propagator

problem :: Selection -> Int -> [Expr] -> [Expr] -> [Formula] -> Maybe Problem
problem selection seed labelled wanted formulas = do
    first <- space ranges
    -- A sum may have been too large only for lack of bounds, which propagation has now found.
    final <- if all (isSmall declared) linear then Just first
             else space [uncurry (Range id) (boundsIn first id) | Range id _ _ <- ranges]
    return (Problem final (map fst others))
  where
    named      = map asVariable labelled
    others     = map asVariable wanted
    everything = Mentions (labelled ++ wanted) : formulas
    parts      = concatMap declare (concatMap leavesOf everything)
                   ++ concatMap snd (named ++ others) ++ concatMap partsOf formulas
    ranges     = [range | Declared range <- parts]
    conditions = [condition | Required condition <- parts]
    linear     = [sum | Compare _ sum <- conditions, isLinear sum]
    declared   = maybe (const (0, 0)) boundsIn (alone ranges)
    alone some = newSpace selection seed some [] [] (\_ _ -> Nothing)
    space some = do
      bounds <- boundsIn <$> alone some
      let (inC, inCurry) = divide bounds conditions
          propagators    = inC ++ [it | Ready it <- parts] ++ zipWith watching [0 ..] inCurry
      newSpace selection seed some (map fst named) propagators (indexed (map narrowing inCurry))

open :: Int -> Part
open id = Declared (Range id (negate largest) largest)

declare :: Expr -> [Part]
declare leaf = case leaf of
    Unknown id -> [open id]
    Ranged low high (Unknown id)
      | low > high                               -> [open id, never]
      | low >= largest || high <= negate largest -> tooLarge
      | otherwise -> [Declared (Range id (max low (negate largest)) (min high largest))]
    Ranged low high (Leaf n) | n < low || n > high -> [never]
    _ -> []
  where never = Required (Compare Equal (Sum 1 []))

asVariable :: Expr -> (Int, [Part])
asVariable = variableFor . normalised

variableFor :: Sum -> (Int, [Part])
variableFor sum = case sum of
    Sum 0 [(1, Variable id)]   -> (id, [])
    Sum n [] | abs n < largest -> (new, [Declared (Range new n n)])
    Sum n terms -> (new, [open new, Required (Compare Equal (Sum n ((-1, Variable new) : terms)))])
  where new = newIdentity ()

partsOf :: Formula -> [Part]
partsOf formula = case formula of
    Mentions _      -> []
    Holds condition -> conjuncts (mapCondition (\relation -> reduced relation . normalised) condition)
    AllDifferent xs -> let members = map withOffset xs
                       in Ready (Propagator Distinct 0 (map fst members)) : concatMap snd members
    Counts value xs quantity -> case normalised value of
      Sum n [] | abs n < largest ->
        let members = map asVariable (quantity : xs)
        in Ready (Propagator Count n [(1, id) | (id, _) <- members]) : concatMap snd members
      _ -> let flags = [Ranged 0 1 (Unknown (newIdentity ())) | _ <- xs]
               meanings = zipWith (\flag x -> Iff (flag .== Leaf 1) (x .== value)) flags xs
           in concatMap declare flags
                ++ concatMap (partsOf . Holds) ((total flags .== quantity) : meanings)
  where
    conjuncts condition = case condition of
      And c d -> conjuncts c ++ conjuncts d
      _       -> [Required condition]
    -- An offset that could not overflow.
    withOffset x = case (normalised x, leavesOf (Mentions [x])) of
      (Sum n [(1, Variable id)], leaves) | abs n < small && all isNarrow leaves -> ((n, id), [])
      (sum, _) -> case variableFor sum of (id, parts) -> ((0, id), parts)
    isNarrow leaf = case leaf of
      Ranged low high _ -> negate small < low && high < small
      Leaf _            -> True
      _                 -> False

-- Divided by what its coefficients have in common, which bounds alone would find only step by step.
reduced :: Relation -> Sum -> Condition Sum
reduced relation sum@(Sum constant terms) = case relation of
    _ | common <= 1                -> Compare relation sum
    AtMost                         -> scaled (negate (negate constant `div` common))
    _ | constant `mod` common == 0 -> scaled (constant `div` common)
    _                              -> Compare relation (Sum 1 [])
  where
    common = foldr (divisor . abs . fst) 0 terms
    divisor a b = if b == 0 then a else divisor b (a `mod` b)
    scaled n = Compare relation (Sum n [(c `div` common, factor) | (c, factor) <- terms])

small :: Int
small = 2 ^ (61 :: Int)

isLinear :: Sum -> Bool
isLinear (Sum _ terms) = null [() | (_, Product _ _) <- terms]

-- Whether a linear sum stays well within a machine word, however it is added up.
isSmall :: (Int -> (Int, Int)) -> Sum -> Bool
isSmall bounds (Sum constant terms) = foldr ((+) . size) (abs constant) sizes < small
  where sizes = [(c, bounds id) | (c, Variable id) <- terms]
        size (c, (low, high)) = abs c * max 1 (max high (negate low))

-- Into the propagators in C, and the conditions that are left.
divide :: (Int -> (Int, Int)) -> [Condition Sum] -> ([Propagator], [Condition Sum])
divide bounds conditions = ([it | Left it <- sorted], [it | Right it <- sorted])
  where
    sorted = map place conditions
    place condition = case condition of
      Compare relation sum@(Sum constant terms) | isLinear sum && isSmall bounds sum ->
        Left (Propagator (kind relation) (negate constant) [(c, id) | (c, Variable id) <- terms])
      _ -> Right condition
    kind Equal   = SumEqual
    kind Unequal = SumUnequal
    kind AtMost  = SumAtMost

watching :: Int -> Condition Sum -> Propagator
watching number condition =
  Propagator InCurry number [(1, id) | id <- nub (concatMap idsIn (operands condition))]

-- Like `(!!)`, in logarithmic time.
indexed :: [a] -> Int -> a
indexed items = find
  where
    find n | n == 0    = head items
           | odd n     = odds (n `div` 2)
           | otherwise = evens (n `div` 2 - 1)
    odds  = indexed (alternate (drop 1 items))
    evens = indexed (alternate (drop 2 items))
    alternate xs = case xs of
      []       -> []
      x : rest -> x : alternate (drop 1 rest)
