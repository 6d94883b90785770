-- Properties of programs, with the meanings that CurryCheck gives them. `sprite-cc --test M.curry`
-- checks those at the top level of a module.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Test.Prop
  ( Prop, PropIO
  , (-=-), (<~>), (~>), (<~), (<~~>), (<=>)
  , is, isAlways, isEventually, uniquely, always, eventually
  , failing, successful, deterministic, (#), (#<), (#>)
  , (==>), for, forAll, solutionOf, valuesOf
  , label, classify, trivial, collect, collectAs
  , returns, sameReturns, toError, toIOError
  ) where

import Control.Search.Unsafe (allValues)
import Data.List (nub, (\\))
import Test.Prop.Convert
import Test.Prop.Tree
import Test.Prop.Types

infix  1 -=-, <~>, ~>, <~, <~~>, <=>, #, #<, #>
infix  1 `is`, `isAlways`, `isEventually`, `trivial`, `returns`, `sameReturns`
infixr 0 ==>

-- The values of an expression, searched fairly as they are needed.
valuesOf :: a -> [a]
valuesOf x = allValues x

-- Any value that satisfies the predicate.
solutionOf :: Data a => (a -> Bool) -> a
solutionOf predicate | predicate x = x
  where x free

----------------------------------------------------------------------------------------------------
-- Comparing two expressions. Where a check can end before the search does, the evidence keeps to
-- the values that the check needed: looking for one more might not end.

-- Each side has one value, and they are equal.
(-=-) :: (Eq a, Show a) => a -> a -> Prop
x -=- y = holdsIf (length xs == 1 && xs == ys) (sides xs ys)
  where xs = take 2 (valuesOf x)
        ys = take 2 (valuesOf y)

-- Both sides have the same set of values.
(<~>) :: (Eq a, Show a) => a -> a -> Prop
x <~> y = holdsIf (null (these `outside` those) && null (those `outside` these)) (sides xs ys)
  where xs    = valuesOf x
        ys    = valuesOf y
        these = nub xs
        those = nub ys

-- Both sides have the same values, each as often.
(<~~>) :: (Eq a, Show a) => a -> a -> Prop
x <~~> y = holdsIf (length xs == length ys && null (xs \\ ys)) (sides xs ys)
  where xs = valuesOf x
        ys = valuesOf y

-- The left side has every value of the right.
(~>) :: (Eq a, Show a) => a -> a -> Prop
x ~> y = holdsIf (null missing) (sides xs missing)
  where xs      = valuesOf x
        missing = take 1 (valuesOf y `outside` xs)

-- The right side has every value of the left.
(<~) :: (Eq a, Show a) => a -> a -> Prop
x <~ y = holdsIf (null missing) (sides missing ys)
  where ys      = valuesOf y
        missing = take 1 (valuesOf x `outside` ys)

-- Two operations have the same values on all arguments. Making arguments needs their types, so the
-- compiler tests a property of exactly the form `f <=> g` itself. Any other use ends up here.
(<=>) :: a -> a -> Prop
_ <=> _ =
  holdsIf False [("problem", "`<=>` must be a whole property, between two named operations")]

holdsIf :: Bool -> Evidence -> Prop
holdsIf condition evidence = PropTree (decide condition evidence)

outside :: Eq a => [a] -> [a] -> [a]
outside xs ys = filter (`notElem` ys) xs

sides :: Show a => [a] -> [a] -> Evidence
sides xs ys = [("left", showValues xs), ("right", showValues ys)]

----------------------------------------------------------------------------------------------------
-- The values of one expression

judge :: Show a => ([a] -> Bool) -> [a] -> Prop
judge accept xs = holdsIf (accept xs) [("result", showValues xs)]

-- There is one value, and it satisfies the predicate.
is :: Show a => a -> (a -> Bool) -> Prop
x `is` p = judge (\xs -> length xs == 1 && all p xs) (take 2 (valuesOf x))

-- Every value satisfies the predicate. That holds if there is none.
isAlways :: Show a => a -> (a -> Bool) -> Prop
x `isAlways` p = judge null (take 1 (filter (\y -> valuesOf (p y) /= [True]) (valuesOf x)))

-- Some value satisfies the predicate. There may be endlessly many others.
isEventually :: Show a => a -> (a -> Bool) -> Prop
x `isEventually` p = judge (any p) (valuesOf x)

-- There is one value, and it is True.
uniquely :: Bool -> Prop
uniquely x = x `is` id

-- Every value is True. This is the usual way to make a property of a Bool.
always :: Bool -> Prop
always x = x `isAlways` id

-- Some value is True.
eventually :: Bool -> Prop
eventually x = x `isEventually` id

-- There is no value.
failing :: Show a => a -> Prop
failing x = judge null (take 1 (valuesOf x))

-- There is at least one value.
successful :: Show a => a -> Prop
successful x = judge (not . null) (valuesOf x)

-- There is exactly one value.
deterministic :: Show a => a -> Prop
deterministic x = x `is` const True

-- There are exactly so many different values: `(0 ? 1 ? 1) # 2` holds.
(#) :: (Eq a, Show a) => a -> Int -> Prop
x # n = judge (\xs -> length xs == n) (different (n + 1) x)

-- There are fewer different values than that.
(#<) :: (Eq a, Show a) => a -> Int -> Prop
x #< n = judge (\xs -> length xs < n) (different n x)

-- There are more different values than that.
(#>) :: (Eq a, Show a) => a -> Int -> Prop
x #> n = judge (\xs -> length xs > n) (different (n + 1) x)

different :: Eq a => Int -> a -> [a]
different limit x = take limit (nub (valuesOf x))

----------------------------------------------------------------------------------------------------
-- Conditions, arguments and statistics

-- Discards the test unless the condition can be True.
(==>) :: Bool -> Prop -> Prop
condition ==> property
  | or (valuesOf condition) = property
  | otherwise               = PropTree (Leaf (return Discarded))

-- The property holds of each value of the expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x property = forAll (valuesOf x) property

-- The property holds of each element. The list may be endless.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs property = PropTree (ForEach [[(showValues [x], treeOf (property x))] | x <- xs])

-- Marks the test. The report counts the enumerated tests that have each mark.
label :: String -> Prop -> Prop
label name property = PropTree (Labelled name (treeOf property))

-- Marks the test if the condition holds.
classify :: Bool -> String -> Prop -> Prop
classify applies name property = if applies then label name property else property

-- Marks the test as "trivial" if the condition holds.
trivial :: Bool -> Prop -> Prop
trivial applies property = classify applies "trivial" property

-- Marks the test with a value, to show how the arguments are spread.
collect :: Show a => a -> Prop -> Prop
collect x property = label (show x) property

-- Marks the test with a caption and a value.
collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x property = label (name ++ ": " ++ show x) property

----------------------------------------------------------------------------------------------------
-- Actions

-- The action returns that value.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
action `returns` expected = action `sameReturns` return expected

-- Both actions return the same value. The left one is performed first.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
first `sameReturns` second = PropIOTree $ Leaf $ do
  x <- first
  y <- second
  case treeOf (x -=- y) of Leaf verdict -> verdict

-- Evaluating the expression raises an error. To have no value is not one.
toError :: a -> PropIO
toError x = toIOError (return $! length (valuesOf x))

-- Performing the action raises an error.
toIOError :: IO a -> PropIO
toIOError action = PropIOTree $ Leaf $
  (action >> return (Refuted [("problem", "no error was raised")])) `catch` \_ -> return Holds
