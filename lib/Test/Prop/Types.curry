-- The types of properties. The package easycheck builds the first form of each, and Test.Prop the
-- second.
module Test.Prop.Types (Prop (..), PropIO (..), Test (..), Result (..)) where

import Test.Prop.Tree (Tree)

data Prop = Prop [Test] | PropTree Tree

-- The function takes whether to be quiet and a heading, and gives a message if the test fails.
data PropIO = PropIO (Bool -> String -> IO (Maybe String)) | PropIOTree Tree

-- With its arguments as text, and its labels.
data Test = Test Result [String] [String]

-- `Undef` discards a test. The strings show the values that were compared.
data Result = Undef | Ok | Falsified [String] | Ambigious [Bool] [String]
