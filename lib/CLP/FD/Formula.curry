-- Constraints as both interfaces write them, and their sums in a normal form. Not for other use.
module CLP.FD.Formula
  ( Expr (..), Relation (..), Condition (..), Formula (..), Sum (..), Factor (..)
  , (.==), (./=), (.<), (.<=), total, mapCondition, operands, leavesOf, variableIn
  , variable, normalised, commonDivisor, hasProduct, idsIn, idsOf
  ) where

import Data.List (group, sortBy)
import Sprite.Cold ()

infix 4 .==, ./=, .<, .<=

-- Arithmetic on variables. The solver takes a snapshot, in which no `Leaf` holds a variable.
data Expr
  = Leaf Int            -- a number or a free variable
  | Unknown Int         -- a variable in a snapshot, by its id
  | Ranged Int Int Expr -- one of those two, with its bounds
  | Plus Expr Expr      -- the sum
  | Minus Expr Expr     -- the difference
  | Times Expr Expr     -- the product

-- Of a sum to zero.
data Relation
  = Equal   -- it is zero
  | Unequal -- it is not zero
  | AtMost  -- it is not above zero

-- Comparisons, joined by connectives.
data Condition a
  = Compare Relation a              -- relates its operand to zero
  | Not (Condition a)               -- it does not hold
  | And (Condition a) (Condition a) -- both hold
  | Iff (Condition a) (Condition a) -- both hold, or neither

-- A constraint.
data Formula
  = Holds (Condition Expr)  -- the condition holds
  | AllDifferent [Expr]     -- no two are equal
  | Counts Expr [Expr] Expr -- a value, where it is looked for, and how often it is found
  | Mentions [Expr]         -- asks only that their leaves lie in their ranges

-- That the two are equal.
(.==) :: Expr -> Expr -> Condition Expr
x .== y = Compare Equal (Minus x y)

-- That the two differ.
(./=) :: Expr -> Expr -> Condition Expr
x ./= y = Compare Unequal (Minus x y)

-- That the first is less or equal.
(.<=) :: Expr -> Expr -> Condition Expr
x .<= y = Compare AtMost (Minus x y)

-- That the first is less.
(.<) :: Expr -> Expr -> Condition Expr
x .<  y = Plus x (Leaf 1) .<= y

-- The sum of all.
total :: [Expr] -> Expr
total = foldr Plus (Leaf 0)

-- Puts a condition in place of each comparison.
mapCondition :: (Relation -> a -> Condition b) -> Condition a -> Condition b
mapCondition f condition = case condition of
  Compare relation x -> f relation x
  Not c              -> Not (mapCondition f c)
  And c d            -> And (mapCondition f c) (mapCondition f d)
  Iff c d            -> Iff (mapCondition f c) (mapCondition f d)

-- What is compared with zero, from the left.
operands :: Condition a -> [a]
operands whole = before whole []
  where before condition rest = case condition of
          Compare _ x -> x : rest
          Not c       -> before c rest
          And c d     -> before c (before d rest)
          Iff c d     -> before c (before d rest)

-- Its numbers and variables, each with its range if it has one.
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

-- A constant, and factors with their coefficients. No factor comes twice, and no coefficient is 0.
-- Sums that differ only in the order of their terms or of their products' bases are equal.
data Sum
  = Sum Int [(Int, Factor)] -- the constant, and the terms in their order
  deriving (Eq, Ord)

-- A product is of *bases* with their exponents. No base is a constant, or a multiple of a sum.
data Factor
  = Variable Int         -- by its id
  | Product [(Sum, Int)] -- its bases in their order
  deriving (Eq, Ord)

-- The sum that is only the variable with this id.
variable :: Int -> Sum
variable id = Sum 0 [(1, Variable id)]

-- Of a snapshot.
normalised :: Expr -> Sum
normalised whole = case add 1 whole (Sum 0 []) of
    Sum constant terms -> Sum constant (merged (sortBy inOrder terms))
  where
    inOrder (_, x) (_, y) = case (x, y) of
      (Variable a, Variable b) -> a <= b
      _                        -> x <= y
    merged terms = case terms of
      (a, x) : (b, y) : rest | x == y -> merged ((a + b, x) : rest)
      (0, _) : rest                   -> merged rest
      term : rest                     -> term : merged rest
      []                              -> []

-- Adds a multiple of an expression.
add :: Int -> Expr -> Sum -> Sum
add times expr sum@(Sum constant terms) = case expr of
    Leaf n          -> (Sum $! constant + times * n) terms
    Unknown id      -> Sum constant ((times, Variable id) : terms)
    Ranged _ _ leaf -> add times leaf sum
    Plus x y        -> add times y $! add times x sum
    Minus x y       -> add (negate times) y $! add times x sum
    Times x y       -> case multiplied x (multiplied y (times, [])) of
      (n, [])              -> (Sum $! constant + n) terms
      (n, [Sum own inner]) -> Sum (constant + n * own) ([(n * c, it) | (c, it) <- inner] ++ terms)
      (n, bases)           -> case powersOf bases of
        (scale, powers) -> Sum constant ((n * scale, Product powers) : terms)

-- Multiplies a number and some sums by an expression.
multiplied :: Expr -> (Int, [Sum]) -> (Int, [Sum])
multiplied expr product@(n, sums) = case expr of
  Times x y -> multiplied x $! multiplied y product
  _         -> case normalised expr of
    Sum constant [] -> (n * constant, sums)
    sum             -> (n, sum : sums)

-- A product of sums as a number times powers: (2 - 2x) y (x - 1) is -2 (x - 1)^2 y.
powersOf :: [Sum] -> (Int, [(Sum, Int)])
powersOf sums = (foldr ((*) . fst) 1 parts, merged (sortBy (<=) (concatMap snd parts)))
  where
    parts = map split sums
    split sum = case sum of
      Sum 0 [(c, Product powers)] -> (c, powers)
      Sum constant terms          ->
        let common = signum (fst (head terms)) * commonDivisor (constant : map fst terms)
        in (common, [(Sum (constant `div` common) [(c `div` common, x) | (c, x) <- terms], 1)])
    merged powers = case powers of
      (x, m) : (y, n) : rest | x == y -> merged ((x, m + n) : rest)
      power : rest                    -> power : merged rest
      []                              -> []

-- The greatest. It is 0 if all the numbers are.
commonDivisor :: [Int] -> Int
commonDivisor = from 0
  where
    from common numbers = case numbers of
      n : rest | common /= 1 -> (from $! euclid (abs n) common) rest
      _                      -> common
    euclid a b = if b == 0 then a else euclid b (a `mod` b)

-- Whether it is not linear.
hasProduct :: Sum -> Bool
hasProduct (Sum _ terms) = not (null [() | (_, Product _) <- terms])

-- Its variables, as often as they occur.
idsIn :: Sum -> [Int]
idsIn (Sum _ terms) = concatMap (inFactor . snd) terms
  where inFactor (Variable id)    = [id]
        inFactor (Product powers) = concatMap (idsIn . fst) powers

-- The variables of a condition, each once.
idsOf :: Condition Sum -> [Int]
idsOf condition = map head (group (sortBy (<=) (concatMap idsIn (operands condition))))
