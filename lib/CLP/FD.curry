-- Constraints over finite domains, with the interface of the package clp-pakcs. A model is a value:
-- take variables from `domain`, relate them, and give them to `solveFD`.
module CLP.FD
  ( FDConstr, FDExpr, FDRel (..), Option (..)
  , domain, fd, (+#), (-#), (*#), (=#), (/=#), (<#), (<=#), (>#), (>=#)
  , true, (/\), andC, allC, allDifferent, sum, scalarProduct, count
  , solveFD, solveFDAll, solveFDOne
  ) where

import CLP.FD.Formula
import CLP.FD.Labelling
import CLP.FD.Space (Selection (..))
import CLP.FD.Variables
import Control.Search.Unsafe (allValues, someValue)
import Sprite.Cold ()
import System.IO.Unsafe (showAnyTerm)

infixl 7 *#
infixl 6 +#, -#
infix  4 =#, /=#, <#, <=#, >#, >=#
infixr 3 /\

data FDExpr = FDExpr Expr

data FDConstr = Stated [Formula] | Both FDConstr FDConstr

data FDRel = Equ | Neq | Lt | Leq | Gt | Geq

-- How to label. Of two that disagree, the later holds.
data Option
  = LeftMost             -- the first variable that is not fixed; the default
  | FirstFail            -- the first with the fewest values
  | FirstFailConstrained -- among those, the first with the most constraints
  | Min                  -- the first with the smallest lower bound
  | Max                  -- the first with the greatest upper bound
  | Step                 -- it is its bound, or it is not; the default
  | Enum                 -- it is each of its values
  | Bisect               -- it is in the one half of its domain, or in the other
  | Up                   -- small values first; the default
  | Down
  | All                  -- every solution; the default
  | Minimize Int         -- one solution, in which the free variable `v` of some `fd v` is least
  | Maximize Int
  | Assumptions Int      -- binds the free variable to the number of choices behind the solution
  | RandomVariable Int   -- these two take a seed
  | RandomValue Int

instance Show Option where
  showsPrec precedence option = case option of
      Minimize _       -> applied "Minimize _"
      Maximize _       -> applied "Maximize _"
      Assumptions _    -> applied "Assumptions _"
      RandomVariable n -> applied ("RandomVariable " ++ showsPrec 11 n "")
      RandomValue n    -> applied ("RandomValue " ++ showsPrec 11 n "")
      _                -> showString (showAnyTerm option)
    where applied = showParen (precedence > 10) . showString

-- A variable is shown by its domain.
instance Show FDExpr where
  showsPrec outermost (FDExpr whole) = shown outermost (snapshot whole)
    where
      shown precedence expr = case expr of
        Leaf n                      -> showsPrec precedence n
        Unknown _                   -> showChar '_'
        Ranged low high (Unknown _) -> showString ("_{" ++ show low ++ ".." ++ show high ++ "}")
        Ranged _ _ leaf             -> shown precedence leaf
        Plus x y                    -> operation precedence 6 x " + " y
        Minus x y                   -> operation precedence 6 x " - " y
        Times x y                   -> operation precedence 7 x " * " y
      operation outer own x symbol y =
        showParen (outer > own) (shown own x . showString symbol . shown (own + 1) y)

instance Num FDExpr where
  (+)      = (+#)
  (-)      = (-#)
  (*)      = (*#)
  negate x = fd 0 -# x
  abs _    = error "CLP.FD: an expression cannot have abs"
  signum _ = error "CLP.FD: an expression cannot have signum"
  fromInt  = fd

-- Endlessly many new variables, each with the values from the first number to the second.
domain :: Int -> Int -> [FDExpr]
domain low high =
  FDExpr (Ranged (ensureNotFree low) (ensureNotFree high) (Leaf unknown)) : domain low high

-- A number; or a free variable, which a solution binds.
fd :: Int -> FDExpr
fd = FDExpr . Leaf

expression :: FDExpr -> Expr
expression (FDExpr it) = it

(+#), (-#), (*#) :: FDExpr -> FDExpr -> FDExpr
x +# y = FDExpr (Plus (expression x) (expression y))
x -# y = FDExpr (Minus (expression x) (expression y))
x *# y = FDExpr (Times (expression x) (expression y))

(=#), (/=#), (<#), (<=#), (>#), (>=#) :: FDExpr -> FDExpr -> FDConstr
x =#  y = Stated [Holds (expression x .== expression y)]
x /=# y = Stated [Holds (expression x ./= expression y)]
x <#  y = Stated [Holds (expression x .< expression y)]
x <=# y = Stated [Holds (expression x .<= expression y)]
x >#  y = y <# x
x >=# y = y <=# x

related :: FDRel -> FDExpr -> FDExpr -> FDConstr
related Equ = (=#)
related Neq = (/=#)
related Lt  = (<#)
related Leq = (<=#)
related Gt  = (>#)
related Geq = (>=#)

true :: FDConstr
true = Stated []

(/\) :: FDConstr -> FDConstr -> FDConstr
(/\) = Both

andC :: [FDConstr] -> FDConstr
andC = foldr Both true

allC :: (a -> FDConstr) -> [a] -> FDConstr
allC constraint xs = andC (map constraint xs)

allDifferent :: [FDExpr] -> FDConstr
allDifferent xs = Stated [AllDifferent (map expression xs)]

sum :: [FDExpr] -> FDRel -> FDExpr -> FDConstr
sum xs relation = related relation (FDExpr (total (map expression xs)))

scalarProduct :: [FDExpr] -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
scalarProduct coefficients xs
  | length coefficients == length xs = sum (zipWith (*#) coefficients xs)
  | otherwise = error "CLP.FD.scalarProduct: the lists differ in length"

-- Relates how many of the list are equal to the value.
count :: FDExpr -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
count value xs relation bound = case relation of
    Equ -> counts (expression bound)
    _   -> let found = Ranged 0 (length xs) (Leaf unknown)
           in counts found /\ related relation (FDExpr found) bound
  where counts quantity = Stated [Counts (expression value) (map expression xs) quantity]

-- The values of the expressions in each solution, once. It binds the variables among them, and those
-- of each `fd v`.
solveFD :: [Option] -> [FDExpr] -> FDConstr -> [Int]
solveFD options xs constraint = case solved Each options xs (map Leaf unranged) constraint of
    (values, others) ->
      and [bind (variableIn x) value | (FDExpr x@(Ranged _ _ _), value) <- zip xs values]
        && and [bind x low | (x, (low, high)) <- zip unranged others, low == high] &> values
  where
    formulas = Mentions (map expression xs) : formulasOf constraint
    unranged = [x | Leaf x <- concatMap leavesOf formulas, isVar x]
    -- To bind a set function's argument would make a set for each solution.
    bind x value = isOutside x || x =:= value

solveFDAll :: [Option] -> [FDExpr] -> FDConstr -> [[Int]]
solveFDAll options xs constraint = allValues (fst (solved Each options xs [] constraint))

-- The first solution in the order of the labelling.
solveFDOne :: [Option] -> [FDExpr] -> FDConstr -> [Int]
solveFDOne options xs constraint = someValue (fst (solved First options xs [] constraint))

solved :: Solutions -> [Option] -> [FDExpr] -> [Expr] -> FDConstr -> ([Int], [(Int, Int)])
solved solutions options xs wanted constraint =
  label (foldl with plain options) solutions Extensible (map expression xs) wanted (formulasOf constraint)

formulasOf :: FDConstr -> [Formula]
formulasOf whole = before whole []
  where before (Stated some) rest = some ++ rest
        before (Both c d)    rest = before c (before d rest)

with :: Strategy -> Option -> Strategy
with strategy option = case option of
  LeftMost             -> strategy { selection = Leftmost }
  FirstFail            -> strategy { selection = Smallest }
  FirstFailConstrained -> strategy { selection = Busiest }
  Min                  -> strategy { selection = Lowest }
  Max                  -> strategy { selection = Highest }
  RandomVariable seed  -> strategy { selection = Random, selectionSeed = seed }
  Step                 -> strategy { branching = ByStep }
  Enum                 -> strategy { branching = ByValue }
  Bisect               -> strategy { branching = ByHalf }
  RandomValue seed     -> strategy { branching = ByChance seed }
  Up                   -> strategy { descends = False }
  Down                 -> strategy { descends = True }
  All                  -> strategy { cost = Nothing }
  Minimize x           -> strategy { cost = Just (Leaf x) }
  Maximize x           -> strategy { cost = Just (Minus (Leaf 0) (Leaf x)) }
  Assumptions n        -> strategy { counters = n : counters strategy }
