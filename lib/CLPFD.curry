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

domain :: [Int] -> Int -> Int -> Bool
domain xs low high = all within (ensureSpine xs)
  where within x = restrict x [From (ensureNotFree low), UpTo (ensureNotFree high)]

(+#), (-#), (*#) :: Int -> Int -> Int
x +# y = operation [x, y] (Plus (Leaf x) (Leaf y)) (\() -> x + y)
x -# y = operation [x, y] (Minus (Leaf x) (Leaf y)) (\() -> x - y)
x *# y = operation [x, y] (Times (Leaf x) (Leaf y)) (\() -> x * y)

(=#), (/=#), (<#), (<=#), (>#), (>=#) :: Int -> Int -> Bool
x =#  y = solve (x #=# y)
x /=# y = solve (x #/=# y)
x <#  y = solve (x #<# y)
x <=# y = solve (x #<=# y)
x >#  y = y <# x
x >=# y = y <=# x

-- A constraint as a value, which can be negated and joined before `solve` posts it.
data Constraint = Constraint (Condition Expr)

conditionOf :: Constraint -> Condition Expr
conditionOf (Constraint it) = it

(#=#), (#/=#), (#<#), (#<=#), (#>#), (#>=#) :: Int -> Int -> Constraint
x #=#  y = Constraint (Leaf x .== Leaf y)
x #/=# y = Constraint (Leaf x ./= Leaf y)
x #<#  y = Constraint (Leaf x .< Leaf y)
x #<=# y = Constraint (Leaf x .<= Leaf y)
x #>#  y = y #<# x
x #>=# y = y #<=# x

neg :: Constraint -> Constraint
neg = Constraint . Not . conditionOf

(#/\#), (#\/#), (#=>#), (#<=>#) :: Constraint -> Constraint -> Constraint
c #/\#  d = Constraint (And (conditionOf c) (conditionOf d))
c #\/#  d = neg (neg c #/\# neg d)
c #=>#  d = neg (c #/\# neg d)
c #<=># d = Constraint (Iff (conditionOf c) (conditionOf d))

solve :: Constraint -> Bool
solve = post . Holds . conditionOf

-- The relation is one of the six above, as in `sum xs (<=#) 10`.
sum :: [Int] -> (Int -> Int -> Bool) -> Int -> Bool
sum xs relation bound = added `relation` bound
  where terms = ensureSpine xs
        added = operation terms (total (map Leaf terms)) (\() -> foldr (+) 0 terms)

scalarProduct :: [Int] -> [Int] -> (Int -> Int -> Bool) -> Int -> Bool
scalarProduct coefficients xs relation bound
  | length (ensureSpine coefficients) == length (ensureSpine xs) =
      sum (zipWith (*#) coefficients xs) relation bound
  | otherwise = error "CLPFD.scalarProduct: the lists differ in length"

-- Relates how many of the list are equal to the value.
count :: Int -> [Int] -> (Int -> Int -> Bool) -> Int -> Bool
count value xs relation bound =
    domain [found] 0 (length members) && post (Counts (Leaf value) members (Leaf found))
      && found `relation` bound
  where members = map Leaf (ensureSpine xs)
        found free

allDifferent, all_different :: [Int] -> Bool
allDifferent xs = post (AllDifferent (map Leaf (ensureSpine xs)))
all_different = allDifferent

indomain :: Int -> Bool
indomain x = labeling [] [x]

labeling :: [LabelingOption] -> [Int] -> Bool
labeling options xs =
  labelWith (foldl with plain (map ensureNotFree (ensureSpine options))) (ensureSpine xs)

-- As `Option` of CLP.FD.
data LabelingOption
  = LeftMost | FirstFail | FirstFailConstrained | Min | Max | Step | Enum | Bisect | Up | Down | All
  | Minimize Int | Maximize Int | Assumptions Int | RandomVariable Int | RandomValue Int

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
