-- The types of properties. The package easycheck builds the first form of each, and Test.Prop the
-- second.
module Test.Prop.Types (Prop (..), PropIO (..), Test (..), Result (..)) where

import Test.Prop.Tree (Tree)

-- A claim that `sprite-cc --test` checks. The operators of Test.Prop make one.
data Prop
  = Prop [Test]   -- as a list of tests
  | PropTree Tree -- as a tree of them

-- A claim about an action, such as `returns` makes.
data PropIO
  = PropIO (Bool -> String -> IO (Maybe String)) -- given a quiet flag and a heading, it may complain
  | PropIOTree Tree                              -- as a tree of one test

-- One test of a property.
data Test = Test Result [String] [String] -- its result, its arguments as text, and its labels

-- What a test finds. The strings show the values that were compared.
data Result
  = Undef                     -- it is discarded
  | Ok                        -- it passes
  | Falsified [String]        -- it fails
  | Ambigious [Bool] [String] -- its check has several results
