-- A property of either form as a tree. Not for other use.
module Test.Prop.Convert (treeOf, treeOfIO) where

import Sprite.Harness ()
import Test.Prop.Tree
import Test.Prop.Types

-- The tests of a property.
treeOf :: Prop -> Tree
treeOf (PropTree tree) = tree
treeOf (Prop tests)    = case tests of
  [only] -> treeOfTest only
  _      -> ForEach [[("case " ++ show n, treeOfTest test)] | (n, test) <- zip [1 :: Int ..] tests]

treeOfTest :: Test -> Tree
treeOfTest (Test result arguments labels) = foldr Labelled (Leaf (return verdict)) labels
  where
    verdict = case result of
      Undef              -> Discarded
      Ok                 -> Holds
      Falsified values   -> Refuted (evidence values)
      Ambigious _ values -> Refuted (evidence values ++ [("problem", "the check is ambiguous")])
    evidence values = [("argument", it) | it <- arguments] ++ [("result", it) | it <- values]

-- The one test of an action.
treeOfIO :: PropIO -> Tree
treeOfIO (PropIOTree tree) = tree
treeOfIO (PropIO test)     = Leaf (maybe Holds (\text -> Refuted [("problem", text)]) <$> test True "")
