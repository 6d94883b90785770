-- What `sprite-cc --test` checks of an operation's results: equivalence, a postcondition and
-- determinism. None needs an instance of `Eq` or `Show`.
module Test.Prop.Operations (sameValues, sameResults, satisfies, atMostOneValue) where

import Control.Search.Unsafe (allValues, oneValue)
import Data.List (group, nub, sort, sortBy)
import Sprite.Harness ()
import Sprite.Prompt (Shown (..))
import Sprite.Terms
import System.IO.Unsafe (showAnyTerm)
import Test.Prop.Tree
import Test.Prop.Types

-- A property holds unless there is evidence against it.
against :: Maybe Evidence -> Prop
against evidence = PropTree (Leaf (return (maybe Holds Refuted evidence)))

textsOf :: a -> [String]
textsOf x = map showAnyTerm (allValues x)

asSet :: [String] -> [String]
asSet = map head . group . sort

-- Both have the same set of values.
sameValues :: a -> a -> Prop
sameValues x y = against (difference (textsOf x) (textsOf y))

difference :: [String] -> [String] -> Maybe Evidence
difference xs ys
  | asSet xs == asSet ys = Nothing
  | otherwise            = Just [("left", alternatives (nub xs)), ("right", alternatives (nub ys))]

-- No context can tell them apart: they have the same *partial values*, which are what is left when
-- any parts of a result stay unevaluated. Results may be endless, so it compares their beginnings, if
-- that does not take too long, and all the small partial values.
sameResults :: a -> a -> Prop
sameResults x y = against $ case inBeginnings of
    Just evidence | all ((< 200) . length . snd) evidence -> inBeginnings
    _                                                     -> maybe inBeginnings Just (inSmall 2 0)
  where
    inBeginnings = withinReason (difference (beginnings 5000 x) (beginnings 5000 y))
    inSmall size earlier
      | xs /= ys                                      = Just (oneSided xs ys)
      | count == earlier || count > 100 || size >= 12 = Nothing
      | otherwise                                     = inSmall (size + 2) count
      where xs    = asSet (textsOf (cutAt size orGap x))
            ys    = asSet (textsOf (cutAt size orGap y))
            count = length xs

beginnings :: Int -> a -> [String]
beginnings size x = textsOf (cutAt size id x)

-- The shortest of the partial values that one side lacks.
oneSided :: [String] -> [String] -> Evidence
oneSided xs ys = [("result", result), ("problem", "only the " ++ side ++ " side has such a result")]
  where
    (result, side) = head $ sortBy (\a b -> length (fst a) <= length (fst b)) $
      [(x, "left") | x <- xs, x `notElem` ys] ++ [(y, "right") | y <- ys, y `notElem` xs]

-- `Nothing` too, if the value takes more than some million steps. The search for both is fair.
withinReason :: Maybe a -> Maybe a
withinReason x = maybe Nothing id (oneValue (x ? countDown 1000000))
  where countDown n = if n == (0 :: Int) then Nothing else countDown (n - 1)

-- From how many constructors may still be evaluated, to a part of a term and how many are left then.
type Cut = Int -> (Term, Int)

-- The first so many constructors of a term, from the left. The function may leave out any part.
cutAt :: Int -> (Cut -> Cut) -> a -> Term
cutAt size atEachPart x = fst (part (toTerm x) size)
  where
    part term left = if left == 0 then (gap, 0) else atEachPart (evaluated term) left
    evaluated term left = case deconstruct term of
      Nothing               -> (term, left - 1)
      Just (symbol, fields) -> parts symbol [] fields (left - 1)
    parts symbol done []             left = (construct symbol (reverse done), left)
    parts symbol done (field : rest) left = case part field left of
      (cut, less) -> parts symbol (cut : done) rest less

orGap :: Cut -> Cut
orGap evaluate left = (gap, left) ? evaluate left

gap :: Term
gap = toTerm (Shown "_")

-- No result violates the condition.
satisfies :: a -> (a -> Bool) -> Prop
satisfies result condition = against $ case allValues (solve violates) of
    []    -> Nothing
    _ : _ -> Just [("result", alternatives (take 1 (beginnings 200 (violates &> result))))]
  where violates = not (condition result)

-- There are no two different values.
atMostOneValue :: a -> Prop
atMostOneValue x = against $ case take 2 (nub (textsOf x)) of
  both@[_, _] -> Just [("result", alternatives both)]
  _           -> Nothing
