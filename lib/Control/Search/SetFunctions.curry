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

data Values a = Values [a]

set0 :: a -> Values a
set0 f = Values (prim_allValues f)

set1 :: (a -> b) -> a -> Values b
set1 f a = Values (prim_setValues f a)

-- The application of `f` must happen inside the search. So it waits for one more argument.

set2 :: (a -> b -> c) -> a -> b -> Values c
set2 f a b = set1 (call2 f a b) ()

set3 :: (a -> b -> c -> d) -> a -> b -> c -> Values d
set3 f a b c = set1 (call3 f a b c) ()

set4 :: (a -> b -> c -> d -> e) -> a -> b -> c -> d -> Values e
set4 f a b c d = set1 (call4 f a b c d) ()

set5 :: (a -> b -> c -> d -> e -> f) -> a -> b -> c -> d -> e -> Values f
set5 f a b c d e = set1 (call5 f a b c d e) ()

set6 :: (a -> b -> c -> d -> e -> f -> g) -> a -> b -> c -> d -> e -> f -> Values g
set6 f a b c d e g = set1 (call6 f a b c d e g) ()

set7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> a -> b -> c -> d -> e -> f -> g -> Values h
set7 f a b c d e g h = set1 (call7 f a b c d e g h) ()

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

isEmpty, notEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs
notEmpty (Values xs) = not (null xs)

valueOf :: Eq a => a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

-- Each element in turn, with the others.
choose :: Eq a => Values a -> (a, Values a)
choose (Values xs@(_ : _)) = let x = anyElement xs in (x, Values (delete x xs))

chooseValue :: Eq a => Values a -> a
chooseValue (Values xs) = anyElement xs

-- Unlike `anyOf`, this gives an element without waiting for the search to find the next.
anyElement :: [a] -> a
anyElement (x : xs) = x ? anyElement xs

-- One element, the first that the search finds, with the others. Fails on the empty set.
select :: Values a -> (a, Values a)
select (Values (x : xs)) = (x, Values xs)

selectValue :: Values a -> a
selectValue set = fst (select set)

getSome :: Values a -> IO (Maybe (a, Values a))
getSome set = return (if isEmpty set then Nothing else Just (select set))

getSomeValue :: Values a -> IO (Maybe a)
getSomeValue set = fmap fst <$> getSome set

mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues p (Values xs) = Values (filter p xs)

-- The operation should be commutative and associative, since a set has no order.
foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f z (Values xs) = foldr f z xs

minValue, maxValue :: Ord a => Values a -> a
minValue (Values xs) = minimum xs
maxValue (Values xs) = maximum xs

minValueBy, maxValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs
maxValueBy order (Values xs) = maximumBy order xs

values2list :: Values a -> IO [a]
values2list (Values xs) = return xs

printValues :: Show a => Values a -> IO ()
printValues (Values xs) = mapM_ print xs

sortValues :: Ord a => Values a -> [a]
sortValues set = sortValuesBy (<=) set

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
