-- The search for the values of a space's variables. Not for other use.
module CLP.FD.Labelling
  ( Strategy (..), Branching (..), Goal (..), Solutions (..), plain, label
  ) where

import CLP.FD.Formula
import CLP.FD.Problem
import CLP.FD.Space
import CLP.FD.Variables (snapshot)
import Data.List (last)
import Data.Maybe (mapMaybe)

data Strategy = Strategy
  { selection :: Selection, selectionSeed :: Int, branching :: Branching, descends :: Bool
  , cost :: Maybe Expr, counters :: [Int] }

data Branching = ByStep | ByValue | ByHalf | ByChance Int

plain :: Strategy
plain = Strategy Leftmost 0 ByStep False Nothing []

data Solutions = Each | First

-- Whether a solution must leave values for the variables that are not labelled, or only seem to.
data Goal = Extensible | Propagated

-- A space, and the number of choices that led to it.
data Node = Node Space Int

-- The values of the labelled expressions, and the bounds of the other wanted ones.
label :: Strategy -> Solutions -> Goal -> [Expr] -> [Expr] -> [Formula] -> ([Int], [(Int, Int)])
label strategy solutions goal labelled wanted formulas = case posed of
    Nothing                    -> failed
    Just (Problem root others) ->
      let Node space choices = case (cost strategy, solutions) of
            (Just _, _)      -> cheapest strategy (last others) (Node root 0)
            (Nothing, Each)  -> anySolution strategy goal (Node root 0)
            (Nothing, First) -> head (inOrder strategy goal (Node root 0))
      in space `seq` all (=:= choices) (counters strategy)
           &> (labelledValues space, map (boundsIn space) (take (length wanted) others))
  where
    posed = case snapshot (labelled, wanted ++ maybe [] (: []) (cost strategy), formulas) of
      (these, those, all') -> problem (selection strategy) (selectionSeed strategy) these those all'

-- The ranges into which a variable's is split, in the order in which they are tried.
splits :: Strategy -> Int -> Range -> [Range]
splits strategy choices range@(Range id low high) = finite range $ case branching strategy of
    ByStep | descends strategy  -> [only high, Range id low (high - 1)]
           | otherwise          -> [only low, Range id (low + 1) high]
    ByValue | descends strategy -> map only [high, high - 1 .. low]
            | otherwise         -> map only [low .. high]
    ByHalf | descends strategy  -> reverse (halves range)
           | otherwise          -> halves range
    ByChance seed ->
      let value = low + scrambled (scrambled (seed + low) + choices) `mod` (high - low + 1)
          sides = [Range id low (value - 1), Range id (value + 1) high]
      in only value : if even (scrambled value) then sides else reverse sides
  where only value = Range id value value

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
children strategy node@(Node _ choices) = mapMaybe (child node) . splits strategy choices

-- Curry's own search.
anySolution :: Strategy -> Goal -> Node -> Node
anySolution strategy goal node@(Node space choices) = case next space of
  Labelled range -> case child node (anyOf (splits strategy choices range)) of
    Just it -> anySolution strategy goal it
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

-- Branch and bound. A wide cost could fall by one for ages, so after many solutions it bisects.
cheapest :: Strategy -> Int -> Node -> Node
cheapest strategy id root@(Node whole _) = case splitAt 1000 (below largest [root]) of
    ([], _)     -> failed
    (found, []) -> last found
    (found, _)  -> bisect (fst (boundsIn whole id)) (last found)
  where
    costOf (Node space _) = fst (boundsIn space id)
    bisect least best
      | least >= costOf best = best
      | otherwise            = let middle = (least + costOf best - 1) `div` 2 in
          case below middle [root] of
            []         -> bisect (middle + 1) best
            better : _ -> bisect least better
    -- Ever cheaper solutions of the nodes, none above the limit.
    below _     []                                = []
    below limit (node@(Node space _) : later) = case (boundsIn space id, next space) of
      ((low, high), _) | high > limit ->
        below limit (within node [Range id low limit] ++ later)
      (_, Labelled range) -> below limit (children strategy node range ++ later)
      ((low, high), _)
        | low < high -> finite (Range id low low) $
            below limit (within node (halves (Range id low high)) ++ later)
        | meets Extensible space -> node : below (low - 1) later
        | otherwise              -> below limit later
    within (Node space choices) ranges = [Node it choices | Just it <- map (narrow space) ranges]
