-- The search for the values of a space's variables. Not for other use.
module CLP.FD.Labelling
  ( Strategy (..), Branching (..), Goal (..), Solutions (..), plain, label
  ) where

import CLP.FD.Formula
import CLP.FD.Problem
import CLP.FD.Space
import CLP.FD.Variables (newIdentity, snapshot)
import Data.List (last)
import Data.Maybe (mapMaybe)
import Sprite.Order (anyInOrder)

-- What the options of a labelling ask for.
data Strategy = Strategy -- `plain` has the defaults
  { selection     :: Selection  -- which variable comes next
  , selectionSeed :: Int        -- for `Random`
  , branching     :: Branching  -- how its values are divided
  , descends      :: Bool       -- whether large values come first
  , cost          :: Maybe Expr -- what to make least, if anything
  , counters      :: [Int]      -- variables to bind to the number of choices
  }

-- How a variable's values are divided.
data Branching
  = ByStep       -- its bound, or the others
  | ByValue      -- each value
  | ByHalf       -- the two halves
  | ByChance Int -- at any value, by this seed

-- The strategy of no options.
plain :: Strategy
plain = Strategy Leftmost 0 ByStep False Nothing []

-- Which solutions to give.
data Solutions
  = Each  -- all, as a choice
  | First -- the first in order

-- Whether a solution must leave values for the variables that are not labelled, or only seem to.
data Goal
  = Extensible -- a search has found such values
  | Propagated -- propagation has not ruled them out

-- A space, and the number of choices that led to it.
data Node = Node Space Int

-- The values of the labelled expressions, and the bounds of the other wanted ones.
label :: Strategy -> Solutions -> Goal -> [Expr] -> [Expr] -> [Formula] -> ([Int], [(Int, Int)])
label strategy solutions goal labelled wanted formulas = case posed of
    Nothing                    -> failed
    Just (Problem root others) ->
      let Node space choices = case (cost strategy, solutions) of
            (Just _, _)      -> cheapest strategy (last others) (Node root 0)
            (Nothing, Each)  -> (anySolution strategy goal $! newIdentity ()) (Node root 0)
            (Nothing, First) -> head (inOrder strategy goal (Node root 0))
      in space `seq` all (=:= choices) (counters strategy)
           &> (labelledValues space, map (boundsIn space) (take (length wanted) others))
  where
    posed = case snapshot (labelled, wanted ++ maybe [] (: []) (cost strategy), formulas) of
      (these, those, all') -> problem (selection strategy) (selectionSeed strategy) these those all'

-- The ranges into which a variable's is split, in the order in which they are tried.
splits :: Strategy -> Node -> Range -> [Range]
splits strategy (Node space choices) range@(Range id low high) = finite range $
  case branching strategy of
    ByStep  -> case firstValue strategy range of (first, rest) -> [first, rest]
    ByValue -> eachValue strategy space range
    ByHalf | descends strategy  -> reverse (halves range)
           | otherwise          -> halves range
    ByChance seed ->
      let value = low + scrambled (scrambled (seed + low) + choices) `mod` (high - low + 1)
          sides = [Range id low (value - 1), Range id (value + 1) high]
      in only value : if even (scrambled value) then sides else reverse sides
  where only value = Range id value value

-- The value to try first, and the range of the others.
firstValue :: Strategy -> Range -> (Range, Range)
firstValue strategy (Range id low high)
  | descends strategy = (Range id high high, Range id low (high - 1))
  | otherwise         = (Range id low low, Range id (low + 1) high)

-- While many values are left, it propagates that the variable has one of them. That may rule out
-- millions at once, and no value that it skips could have led to a solution.
eachValue :: Strategy -> Space -> Range -> [Range]
eachValue strategy space range@(Range id low high)
  | high - low < 64 = [ Range id it it
                      | it <- if descends strategy then [high, high - 1 .. low] else [low .. high] ]
  | otherwise       = case firstValue strategy range of
      (first, rest) ->
        first : maybe [] (\it -> eachValue strategy it (rangeIn it id)) (narrow space rest)

halves :: Range -> [Range]
halves (Range id low high) = [Range id low middle, Range id (middle + 1) high]
  where middle = (low + high) `div` 2

finite :: Range -> a -> a
finite (Range _ low high) x
  | low > negate largest && high < largest = x
  | otherwise = error ("CLP.FD: cannot label a variable that has no domain within "
                         ++ show (1 - largest) ++ " .. " ++ show (largest - 1))

scrambled :: Int -> Int
scrambled n = ((n + 1) * 6364136223846793005) ^ (2 :: Int) `div` 65536 `mod` 18446744073709551557

child :: Node -> Range -> Maybe Node
child (Node space choices) range = (\it -> Node it $! choices + 1) <$> narrow space range

children :: Strategy -> Node -> Range -> [Node]
children strategy node = mapMaybe (child node) . splits strategy node

-- Curry's own search. The number names it, so that the fair search keeps its order.
anySolution :: Strategy -> Goal -> Int -> Node -> Node
anySolution strategy goal search node@(Node space _) = case next space of
  Labelled range -> case child node (anyInOrder search (splits strategy node range)) of
    Just it -> anySolution strategy goal search it
    Nothing -> failed
  _ -> meets goal space &> node

inOrder :: Strategy -> Goal -> Node -> [Node]
inOrder strategy goal node@(Node space _) = case next space of
  Labelled range -> concatMap (inOrder strategy goal) (children strategy node range)
  _              -> [node | meets goal space]

meets :: Goal -> Space -> Bool
meets Propagated _     = True
meets Extensible space = case next space of
  Unlabelled (Range id low high) -> any (meets Extensible) $ mapMaybe (narrow space) $
    halves (Range id (max low (1 - largest)) (min high (largest - 1)))
  _ -> True

-- What branch and bound has yet to search: a node; the children that some ranges give it; or those
-- that the single values of a range give it.
data Open = Reached Node | Children Node [Range] | Values Node Range

-- Branch and bound. A wide cost could fall by one for ages, so after many solutions it bisects.
cheapest :: Strategy -> Int -> Node -> Node
cheapest strategy id root@(Node whole _) = case fromRoot largest of
    []           -> failed
    first : more -> improve (999 :: Int) first more
  where
    fromRoot limit = below strategy id limit [Reached root]
    improve patience best later = case later of
      []                           -> best
      better : more | patience > 0 -> improve (patience - 1) better more
                    | otherwise    -> bisect (fst (boundsIn whole id)) best
    costOf (Node space _) = fst (boundsIn space id)
    bisect least best
      | least >= costOf best = best
      | otherwise            = let middle = (least + costOf best - 1) `div` 2 in
          case fromRoot middle of
            []         -> bisect (middle + 1) best
            better : _ -> bisect least better

-- Ever cheaper solutions, none above the limit. The id is the cost's. A new limit is put on a node
-- before its next child is made, so that one failure rules out all of them.
below :: Strategy -> Int -> Int -> [Open] -> [Node]
below _        _  _     []             = []
below strategy id limit (open : later) = case open of
    Reached node  -> given (capped node) visit
    Children _ [] -> continue later
    Children node (range : rest) -> given (capped node) $ \parent ->
      descend parent range (Children parent rest)
    Values node range@(Range labelled _ _) ->
      given (capped node >>= within range) $ \parent@(Node space _) ->
        case firstValue strategy (rangeIn space labelled) of
          (first, rest) -> descend parent first (Values parent rest)
  where
    continue = below strategy id limit
    given found with = maybe (continue later) with found
    capped node@(Node space _) = case boundsIn space id of
      (low, high) -> if high > limit then within (Range id low limit) node else Just node
    within range (Node space choices) = (\it -> Node it choices) <$> narrow space range
    descend parent range rest = case child parent range of
      Nothing -> continue (rest : later)
      Just it -> continue (Reached it : rest : later)
    visit node@(Node space _) = case (next space, branching strategy) of
      (Labelled range, ByValue) -> finite range (continue (Values node range : later))
      (Labelled range, _)       -> continue (Children node (splits strategy node range) : later)
      _                         -> case rangeIn space id of
        range@(Range _ low high)
          | low < high -> finite (Range id low low) $
              continue ([Reached it | half <- halves range, Just it <- [within half node]] ++ later)
          | meets Extensible space -> node : below strategy id (low - 1) later
          | otherwise              -> continue later
