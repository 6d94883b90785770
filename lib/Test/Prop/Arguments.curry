-- The arguments of properties. `sprite-cc --test` describes a type by its *shape* where `aValue`
-- will not do: for functions, the user's generators, and values that are only partly defined.
module Test.Prop.Arguments
  ( Shape, Definedness (..), parameter, shaped
  , constructors, generated, valuesIn, ints, chars, floats, tables, constants
  ) where

import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Data.List (intercalate)
import Sprite.Harness ()
import Sprite.Prompt (Shown (..))
import Sprite.Terms
import System.IO.Unsafe (showAnyTerm)
import Test.Prop.Convert
import Test.Prop.Tree
import Test.Prop.Types

infixl 1 `thenEach`

data Shape
  = Constructors String [(String, [Shape])]
  | Generated (SearchTree Term)
  | Tables Shape Shape
  | Constants Shape

-- Any part of a partial value may be `failed`.
data Definedness = Total | Partial

-- A value, and a term that prints as it should be shown.
data Sample = Sample { value :: Term, display :: Term }

-- A type of a module, by the names and the fields of its constructors.
constructors :: String -> [(String, [Shape])] -> Shape
constructors = Constructors

generated :: SearchTree a -> Shape
generated tree = Generated (tree `thenEach` Value . toTerm)

ints, chars, floats :: Shape
ints   = generated (someSearchTree (aValue :: Int))
chars  = generated (someSearchTree (aValue :: Char))
floats = generated (someSearchTree (aValue :: Float))

-- Functions, given by some arguments with their results, and a result for all others.
tables :: Shape -> Shape -> Shape
tables = Tables

-- Functions that ignore their argument, for one that cannot be compared.
constants :: Shape -> Shape
constants = Constants

-- For a generator's parameter, whose type must be that of the shape.
valuesIn :: Shape -> SearchTree a
valuesIn shape = samples Total shape `thenEach` Value . fromTerm . value

thenEach :: SearchTree a -> (a -> SearchTree b) -> SearchTree b
thenEach (Value x)       next = next x
thenEach (Fail code)     _    = Fail code
thenEach (Or left right) next = Or (thenEach left next) (thenEach right next)

anyAmong :: [SearchTree a] -> SearchTree a
anyAmong trees = case trees of
  []     -> Fail 0
  [only] -> only
  _      -> let (front, back) = splitAt (length trees `div` 2) trees
            in Or (anyAmong front) (anyAmong back)

-- A function is shown by its table, and is never `failed` itself.
samples :: Definedness -> Shape -> SearchTree Sample
samples definedness shape = case shape of
    Constructors owner choices -> orFailed (anyAmong (map (built owner) choices))
    Generated tree -> orFailed (tree `thenEach` \x -> Value (Sample x x))
    Tables from to -> inner to `thenEach` \other ->
      rowsAfter "" (samples Total from) (inner to) `thenEach` \rows -> Value (table rows other)
    Constants to   -> inner to `thenEach` Value . table []
  where
    inner = samples definedness
    orFailed tree = case definedness of
      Total   -> tree
      Partial -> Or (Value (Sample failed (toTerm (Shown "failed")))) tree
    built owner (name, fields) =
      let symbol = symbolOf owner name
          sample parts = Sample (construct symbol (map value parts))
                                (construct symbol (map display parts))
      in combinations (map inner fields) `thenEach` Value . sample

combinations :: [SearchTree a] -> SearchTree [a]
combinations = foldr prefixed (Value [])
  where prefixed first rest = first `thenEach` \x -> rest `thenEach` \xs -> Value (x : xs)

-- An argument is known by its text. The texts rise, so that no table comes twice.
rowsAfter :: String -> SearchTree Sample -> SearchTree Sample -> SearchTree [(String, Sample)]
rowsAfter previous arguments results = Or (Value []) (arguments `thenEach` rowsFrom . text)
  where
    rowsFrom key
      | key <= previous = Fail 0
      | otherwise       = results `thenEach` \result ->
          rowsAfter key arguments results `thenEach` \rows -> Value ((key, result) : rows)

table :: [(String, Sample)] -> Sample -> Sample
table rows other = Sample (toTerm function) (toTerm (Shown ("{" ++ intercalate ", " shown ++ "}")))
  where
    function x = value (if null rows then other else maybe other id (lookup (showAnyTerm x) rows))
    shown = [key ++ " -> " ++ text result | (key, result) <- rows ++ [("_", other)]]

text :: Sample -> String
text = showAnyTerm . display

-- The property for each value of its parameter's type.
parameter :: Data a => (a -> Prop) -> Prop
parameter property = bySize (\x -> (showAnyTerm x, property x)) (someSearchTree aValue)

-- The property for each value of a shape, which must be that of its parameter.
shaped :: Definedness -> Shape -> (a -> Prop) -> Prop
shaped definedness shape property =
  bySize (\sample -> (text sample, property (fromTerm (value sample)))) (samples definedness shape)

-- The size of a value is the number of choices above it.
bySize :: (a -> (String, Prop)) -> SearchTree a -> Prop
bySize test tree = PropTree (ForEach (groups [tree]))
  where
    groups []            = []
    groups level@(_ : _) = [(shown, treeOf it) | Value x <- level, (shown, it) <- [test x]]
                         : groups [child | Or left right <- level, child <- [left, right]]
