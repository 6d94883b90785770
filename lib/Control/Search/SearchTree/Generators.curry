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

-- The values of both.
(|||) :: SearchTree a -> SearchTree a -> SearchTree a
left ||| right = Or left right

withEach :: SearchTree (a -> b) -> SearchTree a -> SearchTree b
withEach (Value f)       arguments = genCons1 f arguments
withEach (Fail code)     _         = Fail code
withEach (Or left right) arguments = withEach left arguments ||| withEach right arguments

-- A constructor, or any function, applied to every combination of the trees' values.
genCons0 :: a -> SearchTree a
genCons0 = Value

genCons1 :: (a -> b) -> SearchTree a -> SearchTree b
genCons1 f (Value x)       = Value (f x)
genCons1 _ (Fail code)     = Fail code
genCons1 f (Or left right) = genCons1 f left ||| genCons1 f right

genCons2 :: (a -> b -> c) -> SearchTree a -> SearchTree b -> SearchTree c
genCons2 f a b = genCons1 f a `withEach` b

genCons3 :: (a -> b -> c -> d) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
genCons3 f a b c = genCons2 f a b `withEach` c

genCons4 :: (a -> b -> c -> d -> e) -> SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d
         -> SearchTree e
genCons4 f a b c d = genCons3 f a b c `withEach` d

genCons5 :: (a -> b -> c -> d -> e -> r) -> SearchTree a -> SearchTree b -> SearchTree c
         -> SearchTree d -> SearchTree e -> SearchTree r
genCons5 f a b c d e = genCons4 f a b c d `withEach` e

-- From 1, each once.
genNat :: SearchTree Int
genNat = startingWith 1
  where startingWith bits = Value bits ||| startingWith (2 * bits) ||| startingWith (2 * bits + 1)

genInt :: SearchTree Int
genInt = someSearchTree aValue

genFloat :: SearchTree Float
genFloat = someSearchTree aValue

-- The letters and the digits.
genChar :: SearchTree Char
genChar = someSearchTree (halving (['A' .. 'Z'] ++ ['a' .. 'z'] ++ ['0' .. '9']))
  where halving cs = case splitAt (length cs `div` 2) cs of
          ([], _)       -> head cs
          (front, back) -> halving front ? halving back

genBool :: SearchTree Bool
genBool = someSearchTree aValue

genOrdering :: SearchTree Ordering
genOrdering = someSearchTree aValue

genList :: SearchTree a -> SearchTree [a]
genList elements = lists
  where lists = Value [] ||| genCons2 (:) elements lists

genMaybe :: SearchTree a -> SearchTree (Maybe a)
genMaybe a = Value Nothing ||| genCons1 Just a

genEither :: SearchTree a -> SearchTree b -> SearchTree (Either a b)
genEither a b = genCons1 Left a ||| genCons1 Right b

genUnit :: SearchTree ()
genUnit = Value ()

genPair :: SearchTree a -> SearchTree b -> SearchTree (a, b)
genPair = genCons2 (,)

genTriple :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree (a, b, c)
genTriple = genCons3 (,,)

genTuple4 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree (a, b, c, d)
genTuple4 = genCons4 (,,,)

genTuple5 :: SearchTree a -> SearchTree b -> SearchTree c -> SearchTree d -> SearchTree e
          -> SearchTree (a, b, c, d, e)
genTuple5 = genCons5 (,,,,)
