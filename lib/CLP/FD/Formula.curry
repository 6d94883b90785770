-- Constraints as both interfaces write them, and their sums in a normal form. Not for other use.
module CLP.FD.Formula
  ( Expr (..), Relation (..), Condition (..), Formula (..), Sum (..), Factor (..)
  , (.==), (./=), (.<), (.<=), total, mapCondition, operands, leavesOf, variableIn, normalised, idsIn
  ) where

import Data.List (sortBy)

infix 4 .==, ./=, .<, .<=

-- A `Leaf` holds a number or a free variable. The solver takes a snapshot, which has `Unknown` with an
-- id in place of the latter. `Ranged` gives one of those two its bounds.
data Expr
  = Leaf Int | Unknown Int | Ranged Int Int Expr
  | Plus Expr Expr | Minus Expr Expr | Times Expr Expr

-- Of a sum to zero.
data Relation = Equal | Unequal | AtMost

data Condition a
  = Compare Relation a
  | Not (Condition a)
  | And (Condition a) (Condition a)
  | Iff (Condition a) (Condition a)

data Formula
  = Holds (Condition Expr)
  | AllDifferent [Expr]
  | Counts Expr [Expr] Expr -- a value, where it is looked for, and how often it is found
  | Mentions [Expr]         -- asks only that their leaves lie in their ranges

(.==), (./=), (.<), (.<=) :: Expr -> Expr -> Condition Expr
x .== y = Compare Equal (Minus x y)
x ./= y = Compare Unequal (Minus x y)
x .<= y = Compare AtMost (Minus x y)
x .<  y = Plus x (Leaf 1) .<= y

total :: [Expr] -> Expr
total = foldr Plus (Leaf 0)

mapCondition :: (Relation -> a -> Condition b) -> Condition a -> Condition b
mapCondition f condition = case condition of
  Compare relation x -> f relation x
  Not c              -> Not (mapCondition f c)
  And c d            -> And (mapCondition f c) (mapCondition f d)
  Iff c d            -> Iff (mapCondition f c) (mapCondition f d)

operands :: Condition a -> [a]
operands whole = before whole []
  where before condition rest = case condition of
          Compare _ x -> x : rest
          Not c       -> before c rest
          And c d     -> before c (before d rest)
          Iff c d     -> before c (before d rest)

leavesOf :: Formula -> [Expr]
leavesOf formula = foldr before [] $ case formula of
    Holds condition          -> operands condition
    AllDifferent xs          -> xs
    Counts value xs quantity -> value : quantity : xs
    Mentions xs              -> xs
  where before expr rest = case expr of
          Plus x y  -> before x (before y rest)
          Minus x y -> before x (before y rest)
          Times x y -> before x (before y rest)
          _         -> expr : rest

-- What a leaf holds, before the snapshot.
variableIn :: Expr -> Int
variableIn leaf = case leaf of
  Ranged _ _ inner -> variableIn inner
  Leaf x           -> x
  _                -> 0

-- A constant, and factors with their coefficients. No variable comes twice, and no coefficient is 0.
data Sum = Sum Int [(Int, Factor)]
  deriving Eq

data Factor = Variable Int | Product Sum Sum
  deriving Eq

-- Of a snapshot.
normalised :: Expr -> Sum
normalised whole = case add 1 whole (Sum 0 []) of
    Sum constant terms -> Sum constant (merged (sortBy (\a b -> key a <= key b) terms))
  where
    key (_, factor) = case factor of
      Variable id -> id
      Product _ _ -> 0
    merged terms = case terms of
      (a, x) : (b, y) : rest | x == y -> merged ((a + b, x) : rest)
      (0, _) : rest                   -> merged rest
      term : rest                     -> term : merged rest
      []                              -> []

-- Adds a multiple of an expression.
add :: Int -> Expr -> Sum -> Sum
add times expr sum@(Sum constant terms) = case expr of
    Leaf n             -> (Sum $! constant + times * n) terms
    Unknown id         -> Sum constant ((times, Variable id) : terms)
    Ranged _ _ leaf    -> add times leaf sum
    Plus x y           -> add times y $! add times x sum
    Minus x y          -> add (negate times) y $! add times x sum
    Times x y          -> case (normalised x, normalised y) of
      (Sum n [], other) -> scaled n other
      (other, Sum n []) -> scaled n other
      (left, right)     -> Sum constant ((times, Product left right) : terms)
  where scaled n (Sum own more) =
          Sum (constant + times * n * own) ([(times * n * c, factor) | (c, factor) <- more] ++ terms)

idsIn :: Sum -> [Int]
idsIn (Sum _ terms) = concatMap (inFactor . snd) terms
  where inFactor (Variable id) = [id]
        inFactor (Product x y) = idsIn x ++ idsIn y
