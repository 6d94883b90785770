-- What Test.Prop builds and Test.Prop.Runner runs. Not for other use.
module Test.Prop.Tree (Tree (..), Verdict (..), Evidence, decide, showValues, alternatives) where

import Control.Search.Unsafe (allValues)
import Data.List (intercalate)
import Sprite.Harness ()
import System.IO.Unsafe (showAnyTerm)

-- A lazy tree with a test at each leaf. The runner evaluates one node at a time, so it knows the
-- arguments on the way to a node that fails or raises an error.
data Tree
  = Leaf (IO Verdict)          -- a test
  | Labelled String Tree       -- tests with a mark for the report
  | ForEach [[(String, Tree)]] -- shown arguments with their properties, in groups of rising size

-- What one test finds.
data Verdict
  = Holds            -- the property is true
  | Discarded        -- its condition is not met
  | Refuted Evidence -- it is false

-- Lines of a report, each with its caption.
type Evidence = [(String, String)]

-- The test of a condition, with what to report if it is false. It must have one value: it has several
-- when it compares free variables, for one.
decide :: Bool -> Evidence -> Tree
decide condition evidence = Leaf $ return $ case allValues condition of
  [True]  -> Holds
  [False] -> Refuted evidence
  []      -> Refuted (evidence ++ [("problem", "the check of these has no result")])
  _       -> Refuted (evidence ++ [("problem", "the check of these has several results")])

-- The values of an expression, for a report.
showValues :: Show a => [a] -> String
showValues = alternatives . map showValue

-- The first ten, with `?` between them.
alternatives :: [String] -> String
alternatives texts = case splitAt 10 texts of
  ([], _)       -> "no value"
  (shown, more) -> intercalate " ? " (shown ++ ["..." | not (null more)])

-- `show` would narrow a free variable, or wait for it.
showValue :: Show a => a -> String
showValue x = case if hasVariable (showAnyTerm x) then [] else allValues (show x) of
  [text] -> text
  _      -> showAnyTerm x

-- Whether a name starts with `_`. A string can look so too, and is then merely shown as a term.
hasVariable :: String -> Bool
hasVariable term = or (zipWith (\before c -> c == '_' && not (isAlphaNum before)) (' ' : term) term)
