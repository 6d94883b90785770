-- Constraints over finite domains on free variables of type `Int`, with the interface of the package
-- clp-pakcs. Each is True or has no value: write `domain xs 1 9 & ... & labeling [] xs`.
module CLPFD
  ( domain, (+#), (-#), (*#), (=#), (/=#), (<#), (<=#), (>#), (>=#)
  , Constraint, (#=#), (#/=#), (#<#), (#<=#), (#>#), (#>=#)
  , neg, (#/\#), (#\/#), (#=>#), (#<=>#), solve
  , sum, scalarProduct, allDifferent, all_different, count
  , indomain, labeling, LabelingOption (..)
  ) where

import CLP.FD.Domain (Restriction (..))
import CLP.FD.Formula
import CLP.FD.Labelling
import CLP.FD.Operations
import CLP.FD.Posted
import CLP.FD.Space (Selection (..))
import CLP.FD.Store (post, restrict)
import Prelude hiding (solve)
import Sprite.Cold ()

infixl 7 *#
infixl 6 +#, -#
infix  4 =#, /=#, <#, <=#, >#, >=#, #=#, #/=#, #<#, #<=#, #>#, #>=#
infixr 3 #/\#
infixr 2 #\/#
infixr 1 #=>#, #<=>#

-- Gives each variable the values from the first number to the second.
domain :: [Int] -> Int -> Int -> Bool
domain xs low high = all within (ensureSpine xs)
  where within x = restrict x [From (ensureNotFree low), UpTo (ensureNotFree high)]

-- The sum of numbers that may be free variables. Unlike `+`, it does not suspend.
(+#) :: Int -> Int -> Int
x +# y = operation [x, y] (Plus (Leaf x) (Leaf y)) (\() -> x + y)

-- The difference of numbers that may be free variables.
(-#) :: Int -> Int -> Int
x -# y = operation [x, y] (Minus (Leaf x) (Leaf y)) (\() -> x - y)

-- The product of numbers that may be free variables.
(*#) :: Int -> Int -> Int
x *# y = operation [x, y] (Times (Leaf x) (Leaf y)) (\() -> x * y)

-- Constrains the two to be equal.
(=#) :: Int -> Int -> Bool
x =#  y = solve (x #=# y)

-- Constrains the two to differ.
(/=#) :: Int -> Int -> Bool
x /=# y = solve (x #/=# y)

-- Constrains the first to be less.
(<#) :: Int -> Int -> Bool
x <#  y = solve (x #<# y)

-- Constrains the first to be less or equal.
(<=#) :: Int -> Int -> Bool
x <=# y = solve (x #<=# y)

-- Constrains the first to be greater.
(>#) :: Int -> Int -> Bool
x >#  y = y <# x

-- Constrains the first to be greater or equal.
(>=#) :: Int -> Int -> Bool
x >=# y = y <=# x

-- A constraint as a value, which can be negated and joined before `solve` posts it.
data Constraint = Constraint (Condition Expr)

conditionOf :: Constraint -> Condition Expr
conditionOf (Constraint it) = it

-- That the two are equal, as a `Constraint`.
(#=#) :: Int -> Int -> Constraint
x #=#  y = Constraint (Leaf x .== Leaf y)

-- That the two differ, as a `Constraint`.
(#/=#) :: Int -> Int -> Constraint
x #/=# y = Constraint (Leaf x ./= Leaf y)

-- That the first is less, as a `Constraint`.
(#<#) :: Int -> Int -> Constraint
x #<#  y = Constraint (Leaf x .< Leaf y)

-- That the first is less or equal, as a `Constraint`.
(#<=#) :: Int -> Int -> Constraint
x #<=# y = Constraint (Leaf x .<= Leaf y)

-- That the first is greater, as a `Constraint`.
(#>#) :: Int -> Int -> Constraint
x #>#  y = y #<# x

-- That the first is greater or equal, as a `Constraint`.
(#>=#) :: Int -> Int -> Constraint
x #>=# y = y #<=# x

-- That the constraint does not hold.
neg :: Constraint -> Constraint
neg = Constraint . Not . conditionOf

-- That both constraints hold.
(#/\#) :: Constraint -> Constraint -> Constraint
c #/\#  d = Constraint (And (conditionOf c) (conditionOf d))

-- That at least one of the constraints holds.
(#\/#) :: Constraint -> Constraint -> Constraint
c #\/#  d = neg (neg c #/\# neg d)

-- That the second constraint holds if the first does.
(#=>#) :: Constraint -> Constraint -> Constraint
c #=>#  d = neg (c #/\# neg d)

-- That both constraints hold, or neither.
(#<=>#) :: Constraint -> Constraint -> Constraint
c #<=># d = Constraint (Iff (conditionOf c) (conditionOf d))

-- Posts a constraint, as in `solve (x #<# 2 #\/# x #># 8)`.
solve :: Constraint -> Bool
solve = post . Holds . conditionOf

-- Constrains the sum of the list by a relation from `=#` to `>=#`, as in `sum xs (<=#) 10`.
sum :: [Int] -> (Int -> Int -> Bool) -> Int -> Bool
sum xs relation bound = added `relation` bound
  where terms = ensureSpine xs
        added = operation terms (total (map Leaf terms)) (\() -> foldr (+) 0 terms)

-- As `sum`, with each variable multiplied by its coefficient from the first list. Lists of
-- different lengths are an error.
scalarProduct :: [Int] -> [Int] -> (Int -> Int -> Bool) -> Int -> Bool
scalarProduct coefficients xs relation bound
  | length (ensureSpine coefficients) == length (ensureSpine xs) =
      sum (zipWith (*#) coefficients xs) relation bound
  | otherwise = error "CLPFD.scalarProduct: the lists differ in length"

-- As `sum`, for the number of elements that are equal to the first argument.
count :: Int -> [Int] -> (Int -> Int -> Bool) -> Int -> Bool
count value xs relation bound =
    domain [found] 0 (length members) && post (Counts (Leaf value) members (Leaf found))
      && found `relation` bound
  where members = map Leaf (ensureSpine xs)
        found free

-- Constrains the variables so that no two are equal.
allDifferent :: [Int] -> Bool
allDifferent xs = post (AllDifferent (map Leaf (ensureSpine xs)))

-- The older name of `allDifferent`.
all_different :: [Int] -> Bool
all_different = allDifferent

-- Binds the variable to each value that it has left, as a choice, from the least.
indomain :: Int -> Bool
indomain x = labeling [] [x]

-- Binds the variables to each solution of their constraints, as a choice. The options say in which
-- order.
labeling :: [LabelingOption] -> [Int] -> Bool
labeling options xs =
  labelWith (foldl with plain (map ensureNotFree (ensureSpine options))) (ensureSpine xs)

-- How to label: which variable to take next, how to divide its values, and which solutions to give.
-- Of two that disagree, the later holds.
data LabelingOption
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
  | Minimize Int         -- gives one solution, in which this variable is least
  | Maximize Int         -- gives one solution, in which this variable is greatest
  | Assumptions Int      -- binds the free variable to the number of choices behind the solution
  | RandomVariable Int   -- takes any variable, by chance from this seed
  | RandomValue Int      -- divides the domain at any value, by chance from this seed

with :: Strategy -> LabelingOption -> Strategy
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
