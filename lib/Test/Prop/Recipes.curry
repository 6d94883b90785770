-- A random argument as the decisions that make it. Shrinking changes the recipe and never the value,
-- so it gives only values that the generators have. Not for other use.
module Test.Prop.Recipes
  ( Recipe (..), sampleOf, simplest, walked, letter, fraction, halved, fieldsOf, nameOf
  , isSame, sizeOf, Weight, weightOf, rankOf, ofRank
  ) where

import Data.List (elemIndex, nubBy)
import Sprite.Harness ()
import Sprite.Terms
import Test.Prop.Arguments
import Test.Prop.Paths

-- How one value is made.
data Recipe
  = Number Int               -- an `Int`
  | Letter Int               -- a `Char`, by its place in the order of `aValue`
  | Fraction Int Int         -- a `Float`: a number, and how often it is halved
  | Built Shape Int [Recipe] -- one of the shape's alternatives, with its fields
  | Walked Shape Path Term   -- a path through a generator's tree, and the value at its end
  | Missing Shape            -- `failed`

-- The value, and how to show it.
sampleOf :: Recipe -> Sample
sampleOf recipe = case recipe of
  Number n                 -> plain (toTerm n)
  Letter place             -> plain (toTerm (characterAt place))
  Fraction n halvings      -> plain (toTerm (halved n halvings))
  Walked _ _ value         -> plain value
  Missing _                -> missing
  Built shape index fields -> case bare shape of
    Constructors owner choices -> built owner (fst (choices !! index)) (map sampleOf fields)
    _                          -> tableOf [] recipe

-- A function is a list of rows, whose end has the result for all other arguments.
tableOf :: [(String, Sample)] -> Recipe -> Sample
tableOf rows recipe = case recipe of
  Built _ _ [argument, result, rest] ->
    tableOf ([(text (sampleOf argument), sampleOf result) | isTotal argument] ++ rows) rest
  Built _ _ [other] -> table (nubBy (\a b -> fst a == fst b) (reverse rows)) (sampleOf other)
  _                 -> missing

isTotal :: Recipe -> Bool
isTotal recipe = case recipe of
  Missing _        -> False
  Built _ _ fields -> all isTotal fields
  _                -> True

-- The shapes of the fields of an alternative.
fieldsOf :: Shape -> Int -> [Shape]
fieldsOf shape index = case bare shape of
  Constructors _ choices -> snd (choices !! index)
  Tables from to         -> if index == 0 then [to] else [from, to, shape]
  Constants to           -> [to]
  _                      -> []

-- The smallest value of a shape, if one can be found.
simplest :: Shape -> Maybe Recipe
simplest shape = case (bare shape, ending (placeOf shape)) of
  (Ints, _)        -> Just (Number 0)
  (Chars, _)       -> Just (Letter 0)
  (Floats, _)      -> Just (Fraction 0 0)
  (Generated _, _) -> walked Stop shape []
  (_, [])          -> Nothing
  (_, index : _)   -> Built shape index <$> mapM simplest (fieldsOf shape index)

-- The value that a path leads to, or one near its end, in the tree of a generator's shape.
walked :: Haste -> Shape -> Path -> Maybe Recipe
walked haste shape path = case bare shape of
  Generated tree -> uncurry (Walked shape) <$> walk haste path (tree ())
  _              -> Nothing

----------------------------------------------------------------------------------------------------
-- Characters and floats

-- In the order of the Prelude's `aValue`.
ascii :: String
ascii = few ++ filter (`notElem` few) ([' ' .. '\DEL'] ++ ['\0' .. '\US'])
  where few = "ab A0\nc1"

characterAt :: Int -> Char
characterAt place = if place < 128 then ascii !! place else chr place

-- The recipe of a character.
letter :: Char -> Recipe
letter c = Letter (if ord c < 128 then maybe 0 id (elemIndex c ascii) else ord c)

-- The recipe of a finite float.
fraction :: Float -> Recipe
fraction = doubled 0
  where doubled count x | fromInt (truncate x) == x = Fraction (truncate x) count
                        | otherwise                 = doubled (count + 1) (2 * x)

-- The float of a `Fraction`.
halved :: Int -> Int -> Float
halved n halvings = fromInt n * 0.5 ^ halvings

----------------------------------------------------------------------------------------------------
-- Comparing

-- A number that two recipes share if they are of one type.
nameOf :: Recipe -> Int
nameOf recipe = case recipe of
  Number _         -> name (placeOf Ints)
  Letter _         -> name (placeOf Chars)
  Fraction _ _     -> name (placeOf Floats)
  Built shape _ _  -> name (placeOf shape)
  Walked shape _ _ -> name (placeOf shape)
  Missing shape    -> name (placeOf shape)

-- Whether both make the same value in the same way.
isSame :: Recipe -> Recipe -> Bool
isSame a b = nameOf a == nameOf b && ranks a [] == ranks b []

-- Its parts and its choices.
sizeOf :: Recipe -> Int
sizeOf recipe = case recipe of
  Built _ _ fields -> foldr (\field n -> sizeOf field + n) 1 fields
  Walked _ path _  -> 1 + length path
  _                -> 1

-- The size; the binary places of all floats; and then how simple each part is, from the left. So a
-- weight cannot fall for ever.
type Weight = [Int]

-- Of two lists of arguments, the one with the lower weight is the simpler.
weightOf :: [Recipe] -> Weight
weightOf recipes = foldr ((+) . sizeOf) 0 recipes : foldr places 0 recipes : foldr ranks [] recipes
  where places recipe others = case recipe of
          Fraction _ halvings -> halvings + others
          Built _ _ fields    -> foldr places others fields
          _                   -> others

ranks :: Recipe -> [Int] -> [Int]
ranks recipe later = case recipe of
  Number n             -> rankOf n : later
  Letter place         -> place : later
  Fraction n halvings  -> halvings : rankOf n : later
  Built _ index fields -> index : foldr ranks later fields
  Walked _ path _      -> foldr (\side rest -> (if side then 1 else 0) : rest) later path
  Missing _            -> 0x110000 : later

-- A number's place in 0, 1, -1, 2, -2 and so on.
rankOf :: Int -> Int
rankOf n = if n > 0 then 2 * n - 1 else -2 * n

-- The number at such a place.
ofRank :: Int -> Int
ofRank rank = if odd rank then (rank + 1) `div` 2 else negate (rank `div` 2)
