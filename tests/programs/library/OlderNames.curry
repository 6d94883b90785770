-- What programs and packages that were written for other systems rely on.
-- build: together
import Control.AllValues
import qualified Control.Search.SearchTree as Tree
import Data.List (sort)
import System.IO.Unsafe
import Test.Prop.Types

-- A parser whose alternatives are choices.
newtype Parser a = Parser (String -> (a, String))

parse :: Parser a -> String -> (a, String)
parse (Parser step) = step

instance Functor Parser where
  fmap f parser = pure f <*> parser

instance Applicative Parser where
  pure x = Parser ((,) x)
  first <*> second = Parser $ \text -> case parse first text of
    (f, rest) -> case parse second rest of (x, left) -> (f x, left)

instance Alternative Parser where
  empty = failed
  (<|>) = (?)

-- goal: eachRepetitionChooses
eachRepetitionChooses :: (String, String)
eachRepetitionChooses = parse (some (Parser next)) "xyz" where next (c : rest) = (c, rest)

-- goal: allValuesByItsOldName
allValuesByItsOldName :: ([Int], Maybe Int)
allValuesByItsOldName = (sort (allValues (2 ? 1)), oneValue failed)

-- goal: rewritingBindsNothing
rewritingBindsNothing :: ([Bool], Maybe Bool)
rewritingBindsNothing = (rewriteAll (not b ? True), rewriteSome (not b)) where b free

-- goal: variablesAreReadBack
variablesAreReadBack :: (Bool, Bool, Bool)
variablesAreReadBack = readAnyUnqualifiedTerm ["Prelude"] (showAnyTerm (x, y, x))
  where x, y :: Bool
        x, y free

-- goal: resultsOfProperties
resultsOfProperties :: Int
resultsOfProperties = case Prop [Test Ok [] [], Test Undef [] []] of
  Prop tests -> length [() | Test Ok _ _ <- tests]

-- goal: treeOfUnknown
treeOfUnknown :: [Maybe Bool]
treeOfUnknown = sort (Tree.allValuesBFS (Tree.someSearchTree (unknown :: Maybe Bool)))
