-- Search trees of all values of a type, and the means to write one for your own: `sprite-cc --test`
-- takes the arguments of a type `T` from a function `genT`, if the module has one.
module Control.Search.SearchTree.Generators
  ( genBool, genNat, genInt, genFloat, genChar, genList, genMaybe, genEither, genOrdering
  , genUnit, genPair, genTriple, genTuple4, genTuple5
  , genCons0, genCons1, genCons2, genCons3, genCons4, genCons5, (|||)
  ) where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)

infixr 1 |||
infixl 2 `withEach`

-- The values of both trees.
(|||) :: SearchTree a -> SearchTree a -> SearchTree a
left ||| right = Or left right

withEach :: SearchTree (a -> b) -> SearchTree a -> SearchTree b
withEach (Value f)       arguments = genCons1 f arguments
withEach (Fail code)     _         = Fail code
withEach (Or left right) arguments = withEach left arguments ||| withEach right arguments

-- The tree of one value, such as a constructor with no fields.
genCons0 :: a -> SearchTree a
genCons0 = Value

-- A constructor, or any function, applied to each value of the tree.
genCons1 :: (a -> b) -> SearchTree a -> SearchTree b
genCons1 f (Value x)       = Value (f x)
genCons1 _ (Fail code)     = Fail code
genCons1 f (Or left right) = genCons1 f left ||| genCons1 f right

-- A constructor, or any function, applied to every combination of the two trees' values.
genCons2 :: (a -> b -> c) -> SearchTree a -> SearchTree b -> SearchTree c
genCons2 f a b = genCons1 f a `withEach` b

-- As `genCons2`, for three trees.
genCons3 :: (a -> b -> c -> d) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
genCons3 f a b c = genCons2 f a b `withEach` c

-- As `genCons2`, for four trees.
genCons4 :: (a -> b -> c -> d -> e) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
         -> SearchTree e
genCons4 f a b c d = genCons3 f a b c `withEach` d

-- As `genCons2`, for five trees.
genCons5 :: (a -> b -> c -> d -> e -> r) -> SearchTree a -> SearchTree b -> SearchTree c
         -> SearchTree d -> SearchTree e -> SearchTree r
genCons5 f a b c d e = genCons4 f a b c d `withEach` e

-- The integers from 1 on, each once.
genNat :: SearchTree Int
genNat = startingWith 1
  where startingWith bits = Value bits ||| startingWith (2 * bits) ||| startingWith (2 * bits + 1)

-- All integers, with the small ones near the root.
genInt :: SearchTree Int
genInt = someSearchTree aValue

-- The whole numbers and the fractions with a power of two below, with the simple ones near the
-- root.
genFloat :: SearchTree Float
genFloat = someSearchTree aValue

-- The letters and the digits of ASCII.
genChar :: SearchTree Char
genChar = someSearchTree (halving (['A' .. 'Z'] ++ ['a' .. 'z'] ++ ['0' .. '9']))
  where halving cs = case splitAt (length cs `div` 2) cs of
          ([], _)       -> head cs
          (front, back) -> halving front ? halving back

-- False and True.
genBool :: SearchTree Bool
genBool = someSearchTree aValue

-- LT, EQ and GT.
genOrdering :: SearchTree Ordering
genOrdering = someSearchTree aValue

-- All lists of the tree's values.
genList :: SearchTree a -> SearchTree [a]
genList elements = lists
  where lists = Value [] ||| genCons2 (:) elements lists

-- Nothing, and Just each of the tree's values.
genMaybe :: SearchTree a -> SearchTree (Maybe a)
genMaybe a = Value Nothing ||| genCons1 Just a

-- Left each value of the first tree, and Right each of the second.
genEither :: SearchTree a -> SearchTree b -> SearchTree (Either a b)
genEither a b = genCons1 Left a ||| genCons1 Right b

-- Only `()`.
genUnit :: SearchTree ()
genUnit = Value ()

-- All pairs of the trees' values.
genPair :: SearchTree a -> SearchTree b -> SearchTree (a, b)
genPair = genCons2 (,)

-- All triples of the trees' values.
genTriple :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree (a, b, c)
genTriple = genCons3 (,,)

-- All tuples of the four trees' values.
genTuple4 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree (a, b, c, d)
genTuple4 = genCons4 (,,,)

-- All tuples of the five trees' values.
genTuple5 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e
          -> SearchTree (a, b, c, d, e)
genTuple5 = genCons5 (,,,,)
