-- The arguments of properties. `sprite-cc --test` describes each type by its *shape*. Random tests
-- always go by that, and enumerated ones where `aValue` will not do: for functions, the user's
-- generators, and values that are only partly defined. Not for other use.
module Test.Prop.Arguments
  ( Shape (..), constructors, generated, regenerated, valuesIn, ints, chars, floats, tables, constants
  , Place (..), placeOf, bare
  , Sample (..), plain, missing, built, table, text
  , Definedness (..), parameter, shaped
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

-- What the values of a type are.
data Shape
  = Constructors String [(String, [Shape])] -- see `constructors`
  | Generated (() -> SearchTree Term)       -- see `regenerated`
  | Tables Shape Shape                      -- see `tables`
  | Constants Shape                         -- see `constants`
  | Ints                                    -- of `Int`
  | Chars                                   -- of `Char`
  | Floats                                  -- of `Float`
  | Placed Place Shape                      -- another shape, with what random tests must know of it

-- How a shape lies among the others. Its *alternatives* are its constructors, numbered from 0. A
-- table has two: its end, and a row. Those that have no finite value are in neither list.
data Place = Place
  { name    :: Int   -- tells it from the others
  , family  :: Int   -- the same for all shapes that can hold one another
  , growing :: [Int] -- the alternatives with a field of the family
  , ending  :: [Int] -- those that lead out of the family, the smallest first
  }

-- The place of a shape. Numbers and characters have negative names.
placeOf :: Shape -> Place
placeOf shape = case shape of
  Placed place _ -> place
  Ints           -> Place (-1) (-1) [] []
  Chars          -> Place (-2) (-2) [] []
  _              -> Place (-3) (-3) [] []

-- A shape without its place.
bare :: Shape -> Shape
bare shape = case shape of
  Placed _ inner -> inner
  _              -> shape

-- Which values of a shape are meant.
data Definedness
  = Total   -- whole ones
  | Partial -- also those with `failed` for any parts

-- An argument.
data Sample = Sample
  { value   :: Term -- what the property is given
  , display :: Term -- a term that prints as the value should be shown
  }

-- A type of a module, by the names and the fields of its constructors.
constructors :: String -> [(String, [Shape])] -> Shape
constructors = Constructors

-- The values in a search tree.
generated :: SearchTree a -> Shape
generated tree = regenerated (const tree)

-- The same for a tree that is made anew for each use. One tree would keep every path ever taken.
regenerated :: (() -> SearchTree a) -> Shape
regenerated tree = Generated (\unit -> tree unit `thenEach` Value . toTerm)

-- The values of `aValue` at `Int`, `Char` and `Float`.
ints, chars, floats :: Shape
ints   = Ints
chars  = Chars
floats = Floats

-- Functions, given by some arguments with their results, and a result for all others.
tables :: Shape -> Shape -> Shape
tables = Tables

-- Functions that ignore their argument, for one that cannot be compared.
constants :: Shape -> Shape
constants = Constants

-- The values of a shape, for a generator's parameter, whose type must be that of the shape.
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
    Constructors owner choices -> orFailed (anyAmong (map (alternative owner) choices))
    Generated tree -> leaves (tree ())
    Ints           -> leaves (someSearchTree (aValue :: Int))
    Chars          -> leaves (someSearchTree (aValue :: Char))
    Floats         -> leaves (someSearchTree (aValue :: Float))
    Tables from to -> inner to `thenEach` \other ->
      rowsAfter "" (samples Total from) (inner to) `thenEach` \rows -> Value (table rows other)
    Constants to   -> inner to `thenEach` Value . table []
    Placed _ it    -> inner it
  where
    inner = samples definedness
    leaves :: SearchTree a -> SearchTree Sample
    leaves tree = orFailed (tree `thenEach` Value . plain . toTerm)
    orFailed tree = case definedness of
      Total   -> tree
      Partial -> Or (Value missing) tree
    alternative owner (constructor, fields) =
      combinations (map inner fields) `thenEach` Value . built owner constructor

-- A value that is shown as it is.
plain :: Term -> Sample
plain x = Sample x x

-- `failed`, shown by that name.
missing :: Sample
missing = Sample failed (toTerm (Shown "failed"))

-- A module's constructor, applied to its fields.
built :: String -> String -> [Sample] -> Sample
built owner constructor = \parts -> Sample (construct symbol (map value parts))
                                           (construct symbol (map display parts))
  where symbol = symbolOf owner constructor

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

-- The function with these results for the arguments that are shown so, and another for the rest.
table :: [(String, Sample)] -> Sample -> Sample
table rows other = Sample (toTerm function) (toTerm (Shown ("{" ++ intercalate ", " shown ++ "}")))
  where
    function x = value (if null rows then other else maybe other id (lookup (showAnyTerm x) rows))
    shown = [key ++ " -> " ++ text result | (key, result) <- rows ++ [("_", other)]]

-- How a report shows an argument.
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
