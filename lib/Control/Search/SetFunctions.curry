-- Set functions (Antoy and Hanus, "Set Functions for Functional Logic Programming", 2009).
--
-- `set1 f x` holds the values that `f` gives for one value of `x`: the choices that `f` makes go
-- into the set, while the choices, variables and failures of `x` stay outside it. A set is searched
-- fairly and only as far as it is needed, so it may be infinite. A value appears as often as it is
-- computed.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Control.Search.SetFunctions
  ( Values, set0, set1, set2, set3, set4, set5, set6, set7
  , isEmpty, notEmpty, valueOf, choose, chooseValue, select, selectValue, getSome, getSomeValue
  , mapValues, filterValues, foldValues, minValue, minValueBy, maxValue, maxValueBy
  , values2list, printValues, sortValues, sortValuesBy
  ) where

import Control.Search.SearchTree (SearchTree (..), Strategy, allValuesWith)
import Data.List (delete, maximum, maximumBy, minimum, minimumBy, sortBy)

-- The values of a call, in no order that a program should rely on. One may be there several times.
data Values a = Values [a]

-- The values of a function that has no arguments: `sortValues (set0 (2 ? 1))` gives `[1, 2]`.
set0 :: a -> Values a
set0 f = Values (prim_allValues f)

-- The values of a function for one value of its argument. If the argument has several, there is a
-- set for each: `sortValues (set1 anyOf [2, 1])` gives `[1, 2]`.
set1 :: (a -> b) -> a -> Values b
set1 f a = Values (prim_setValues f a)

-- The application of `f` must happen inside the search. So it waits for one more argument.

-- As `set1`, for two arguments: `sortValues (set2 (?) 2 1)` gives `[1, 2]`.
set2 :: (a -> b -> c) -> a -> b -> Values c
set2 f a b = set1 (call2 f a b) ()

-- As `set1`, for three arguments.
set3 :: (a -> b -> c -> d) -> a -> b -> c -> Values d
set3 f a b c = set1 (call3 f a b c) ()

-- As `set1`, for four arguments.
set4 :: (a -> b -> c -> d -> e) -> a -> b -> c -> d -> Values e
set4 f a b c d = set1 (call4 f a b c d) ()

-- As `set1`, for five arguments.
set5 :: (a -> b -> c -> d -> e -> f) -> a -> b -> c -> d -> e -> Values f
set5 f a b c d e = set1 (call5 f a b c d e) ()

-- As `set1`, for six arguments.
set6 :: (a -> b -> c -> d -> e -> f -> g) -> a -> b -> c -> d -> e -> f -> Values g
set6 f a b c d e g = set1 (call6 f a b c d e g) ()

-- As `set1`, for seven arguments.
set7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> a -> b -> c -> d -> e -> f -> g -> Values h
set7 f a b c d e g h = set1 (call7 f a b c d e g h) ()

-- The application of `f` must happen inside the search. So it waits for one more argument.
call2 :: (a -> b -> c) -> a -> b -> () -> c
call2 f a b _ = f a b

call3 :: (a -> b -> c -> d) -> a -> b -> c -> () -> d
call3 f a b c _ = f a b c

call4 :: (a -> b -> c -> d -> e) -> a -> b -> c -> d -> () -> e
call4 f a b c d _ = f a b c d

call5 :: (a -> b -> c -> d -> e -> f) -> a -> b -> c -> d -> e -> () -> f
call5 f a b c d e _ = f a b c d e

call6 :: (a -> b -> c -> d -> e -> f -> g) -> a -> b -> c -> d -> e -> f -> () -> g
call6 f a b c d e g _ = f a b c d e g

call7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> a -> b -> c -> d -> e -> f -> g -> () -> h
call7 f a b c d e g h _ = f a b c d e g h

prim_allValues :: a -> [a]
prim_allValues external

prim_setValues :: (a -> b) -> a -> [b]
prim_setValues external

-- Whether there is no value, which is how Curry says "not": `isEmpty (set1 head "")` gives `True`.
isEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs

-- Whether there is a value. The search stops at the first.
notEmpty :: Values a -> Bool
notEmpty (Values xs) = not (null xs)

-- Whether this is one of the values. The search stops when it is found.
valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

-- Each value in turn, as a choice, with the others. It fails on the empty set.
choose :: Eq a => Values a -> (a, Values a)
choose (Values xs@(_ : _)) = let x = anyElement xs in (x, Values (delete x xs))

-- Each value in turn, as a choice. It fails on the empty set.
chooseValue :: Eq a => Values a -> a
chooseValue (Values xs) = anyElement xs

-- Unlike `anyOf`, this gives an element without waiting for the search to find the next.
anyElement :: [a] -> a
anyElement (x : xs) = x ? anyElement xs

-- One value, the first that the search finds, with the others. It fails on the empty set.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

-- One value, the first that the search finds. It fails on the empty set.
selectValue :: Values a -> a
selectValue set = fst (select set)

-- As `select`, as an action that gives Nothing for the empty set.
getSome :: Values a -> IO (Maybe (a, Values a))
getSome set = return (if isEmpty set then Nothing else Just (select set))

-- As `selectValue`, as an action that gives Nothing for the empty set.
getSomeValue :: Values a -> IO (Maybe a)
getSomeValue set = fmap fst <$> getSome set

-- The function's result for each value.
mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

-- The values that pass the test.
filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values xs) = Values (filter p xs)

-- Combines all values with a start value: `foldValues (+) 0 (set0 (1 ? 2))` gives `3`. The
-- operation should be commutative and associative, since a set has no order.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z (Values xs) = foldr f z xs

-- The least value. It fails on the empty set.
minValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs

-- The greatest value. It fails on the empty set.
maxValue :: Ord a => Values a -> a
maxValue (Values xs) = maximum xs

-- The least value by this comparison. It fails on the empty set.
minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs

-- The greatest value by this comparison. It fails on the empty set.
maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order (Values xs) = maximumBy order xs

-- The values in the order in which the search finds them. It is an action, since that order may
-- change.
values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

-- Prints the values, one to a line, as they are found.
printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs

-- The values from the least to the greatest, each as often as it is computed. The set must be
-- finite.
sortValues :: Ord a => Values a -> [a]
sortValues set = sortValuesBy (<=) set

-- As `sortValues`. The test says whether two values are in order, as `<=` does.
sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy inOrder (Values xs) = sortBy inOrder xs

----------------------------------------------------------------------------------------------------
-- For code that was compiled against the base of KiCS2, which alone exports these. The strategy gets
-- the values in the order in which the fair search finds them.

arrangedBy :: Strategy a -> Values a -> Values a
arrangedBy strategy (Values xs) = Values (allValuesWith strategy (foldr (Or . Value) (Fail 0) xs))

set0With :: Strategy r -> r -> Values r
set0With strategy f = arrangedBy strategy (set0 f)

set1With :: Strategy r -> (a -> r) -> a -> Values r
set1With strategy f a = arrangedBy strategy (set1 f a)

set2With :: Strategy r -> (a -> b -> r) -> a -> b -> Values r
set2With strategy f a b = arrangedBy strategy (set2 f a b)

set3With :: Strategy r -> (a -> b -> c -> r) -> a -> b -> c -> Values r
set3With strategy f a b c = arrangedBy strategy (set3 f a b c)

set4With :: Strategy r -> (a -> b -> c -> d -> r) -> a -> b -> c -> d -> Values r
set4With strategy f a b c d = arrangedBy strategy (set4 f a b c d)

set5With :: Strategy r -> (a -> b -> c -> d -> e -> r) -> a -> b -> c -> d -> e -> Values r
set5With strategy f a b c d e = arrangedBy strategy (set5 f a b c d e)

set6With :: Strategy r -> (a -> b -> c -> d -> e -> f -> r)
         -> a -> b -> c -> d -> e -> f -> Values r
set6With strategy f a b c d e g = arrangedBy strategy (set6 f a b c d e g)

set7With :: Strategy r -> (a -> b -> c -> d -> e -> f -> g -> r)
         -> a -> b -> c -> d -> e -> f -> g -> Values r
set7With strategy f a b c d e g h = arrangedBy strategy (set7 f a b c d e g h)
