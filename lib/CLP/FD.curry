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

-- An integer expression over the variables of a model. It is an instance of `Num`, so `x + 2 * y`
-- is one.
data FDExpr = FDExpr Expr

-- A constraint on expressions. It does nothing until `solveFD` gets it.
data FDConstr = Stated [Formula] | Both FDConstr FDConstr

-- How `sum`, `scalarProduct` and `count` relate their number to an expression.
data FDRel
  = Equ -- it is equal
  | Neq -- it differs
  | Lt  -- it is less
  | Leq -- it is less or equal
  | Gt  -- it is greater
  | Geq -- it is greater or equal

-- How to label: which variable to take next, how to divide its values, and which solutions to give.
-- Of two that disagree, the later holds.
data Option
  = LeftMost             -- takes the first variable that is not fixed; the default
  | FirstFail            -- takes the first variable with the fewest values
  | FirstFailConstrained -- as `FirstFail`, and among those one with the most constraints
  | Min                  -- takes the first variable with the smallest lower bound
  | Max                  -- takes the first variable with the greatest upper bound
  | Step                 -- chooses whether the variable is its bound or not; the default
  | Enum                 -- chooses among all the variable's values
  | Bisect               -- chooses between the halves of the variable's domain
  | Up                   -- tries small values first; the default
  | Down                 -- tries large values first
  | All                  -- gives every solution; the default
  | Minimize Int         -- gives one solution, in which the variable of some `fd v` is least
  | Maximize Int         -- gives one solution, in which the variable of some `fd v` is greatest
  | Assumptions Int      -- binds the free variable to the number of choices behind the solution
  | RandomVariable Int   -- takes any variable, by chance from this seed
  | RandomValue Int      -- divides the domain at any value, by chance from this seed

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

-- Endlessly many new variables, each with the values from the first number to the second. Take as
-- many as you need.
domain :: Int -> Int -> [FDExpr]
domain low high =
  FDExpr (Ranged (ensureNotFree low) (ensureNotFree high) (Leaf unknown)) : domain low high

-- A number as an expression; or a free variable, which a solution binds.
fd :: Int -> FDExpr
fd = FDExpr . Leaf

expression :: FDExpr -> Expr
expression (FDExpr it) = it

-- The sum, as `+`.
(+#) :: FDExpr -> FDExpr -> FDExpr
x +# y = FDExpr (Plus (expression x) (expression y))

-- The difference, as `-`.
(-#) :: FDExpr -> FDExpr -> FDExpr
x -# y = FDExpr (Minus (expression x) (expression y))

-- The product, as `*`.
(*#) :: FDExpr -> FDExpr -> FDExpr
x *# y = FDExpr (Times (expression x) (expression y))

-- That the two are equal.
(=#) :: FDExpr -> FDExpr -> FDConstr
x =#  y = Stated [Holds (expression x .== expression y)]

-- That the two differ.
(/=#) :: FDExpr -> FDExpr -> FDConstr
x /=# y = Stated [Holds (expression x ./= expression y)]

-- That the first is less.
(<#) :: FDExpr -> FDExpr -> FDConstr
x <#  y = Stated [Holds (expression x .< expression y)]

-- That the first is less or equal.
(<=#) :: FDExpr -> FDExpr -> FDConstr
x <=# y = Stated [Holds (expression x .<= expression y)]

-- That the first is greater.
(>#) :: FDExpr -> FDExpr -> FDConstr
x >#  y = y <# x

-- That the first is greater or equal.
(>=#) :: FDExpr -> FDExpr -> FDConstr
x >=# y = y <=# x

related :: FDRel -> FDExpr -> FDExpr -> FDConstr
related Equ = (=#)
related Neq = (/=#)
related Lt  = (<#)
related Leq = (<=#)
related Gt  = (>#)
related Geq = (>=#)

-- The constraint that always holds.
true :: FDConstr
true = Stated []

-- That both constraints hold.
(/\) :: FDConstr -> FDConstr -> FDConstr
(/\) = Both

-- That all the constraints hold.
andC :: [FDConstr] -> FDConstr
andC = foldr Both true

-- That the function's constraint holds for each element.
allC :: (a -> FDConstr) -> [a] -> FDConstr
allC constraint xs = andC (map constraint xs)

-- That no two are equal.
allDifferent :: [FDExpr] -> FDConstr
allDifferent xs = Stated [AllDifferent (map expression xs)]

-- That the sum of the list is so related to the expression, as in `sum xs Leq 10`.
sum :: [FDExpr] -> FDRel -> FDExpr -> FDConstr
sum xs relation = related relation (FDExpr (total (map expression xs)))

-- As `sum`, for the products of the two lists' elements at each index. Lists of different lengths
-- are an error.
scalarProduct :: [FDExpr] -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
scalarProduct coefficients xs
  | length coefficients == length xs = sum (zipWith (*#) coefficients xs)
  | otherwise = error "CLP.FD.scalarProduct: the lists differ in length"

-- As `sum`, for the number of elements that are equal to the first argument.
count :: FDExpr -> [FDExpr] -> FDRel -> FDExpr -> FDConstr
count value xs relation bound = case relation of
    Equ -> counts (expression bound)
    _   -> let found = Ranged 0 (length xs) (Leaf unknown)
           in counts found /\ related relation (FDExpr found) bound
  where counts quantity = Stated [Counts (expression value) (map expression xs) quantity]

-- The values of the expressions in each solution, as a choice, and once. It binds the variables
-- among them, and those of each `fd v`.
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

-- All solutions, as a list: `let xs = take 2 (domain 1 2) in solveFDAll [] xs (allDifferent xs)`
-- gives `[[1, 2], [2, 1]]`.
solveFDAll :: [Option] -> [FDExpr] -> FDConstr -> [[Int]]
solveFDAll options xs constraint = allValues (fst (solved Each options xs [] constraint))

-- The first solution in the order of the labelling. It fails if there is none.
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
