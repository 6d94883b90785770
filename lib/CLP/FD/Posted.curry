-- Labelling the variables of CLPFD. Not for other use.
--
-- The solver searches a snapshot of all the constraints that are connected to the variables. Where
-- these are a small part of a large model, the snapshot would cost more than the search. They are
-- then bound one by one, and the store propagates.
module CLP.FD.Posted (labelWith) where

import CLP.FD.Domain
import CLP.FD.Formula
import CLP.FD.Labelling
import CLP.FD.Propagators (solvedWith)
import CLP.FD.Space (Selection (..))
import CLP.FD.Store
import CLP.FD.Table
import CLP.FD.Variables
import Control.AttributedVariables (catchUp, exclusively)
import Sprite.Cold ()
import Sprite.Order (anyInOrder)

-- Binds the variables to each solution of the constraints that have been posted on them.
labelWith :: Strategy -> [Int] -> Bool
labelWith given xs = normalForm (xs, cost given) `seq`
    exclusively (all activate xs && (normalForm price `seq` catchUp ())) &&
    case (filter isVar xs, isPlain && not (any isOutside xs)) of
      ([_], True)  -> oneByOne strategy xs
      (open, True) -> maybe (oneByOne strategy xs) (bySolver strategy xs) $
                        connected (32 + 8 * length open) xs
      _            -> wholly strategy xs
  where
    price    = expanded <$> cost given
    strategy = given { cost = price }
    isPlain  = case (selection given, branching given, cost given, counters given) of
      (Leftmost, ByStep, Nothing, [])  -> True
      (Leftmost, ByValue, Nothing, []) -> True
      _                                -> False

-- The solver has the error for a variable without bounds.
oneByOne :: Strategy -> [Int] -> Bool
oneByOne strategy = (bind $! newIdentity ())
  where
    bind _      []            = True
    bind search xs@(x : rest) = case (domainOf x, isVar x) of
        (_, False) -> bind search rest
        (left, _)  -> case (lowest left, highest left) of
          (Just low, Just high) | fitsSolver left -> attempt $! if descends strategy then high else low
          _                                       -> wholly strategy xs
      where attempt n | anyInOrder search [True, False] = x =:= n && bind search rest
                      | otherwise                       = restrictNow x [Without n] && bind search xs

-- Formulas, and their variables, each with its weight.
data Model = Model [Formula] [(Int, Int)]

wholly :: Strategy -> [Int] -> Bool
wholly strategy xs = maybe failed (bySolver strategy xs) (connected (-1) (xs ++ costs))
  where costs = [variableIn leaf | Just it <- [cost strategy], leaf <- leavesOf (Mentions [it])]

-- All that the variables reach; or Nothing if that is more variables than the limit, -1 for none.
connected :: Int -> [Int] -> Maybe Model
connected = visit emptyTable [] [] []
  where
    visit seen formulas variables pending room xs = seen `seq` case (pending, xs) of
      (Statement name own formula : rest, _)
        | seen `has` id -> visit seen formulas variables rest room xs
        | otherwise     ->
            visit (inserted id () seen) (formula : formulas) variables rest room (own ++ xs)
        where id = identity name
      ([], x : rest)
        | id == 0 || seen `has` id -> visit seen formulas variables [] room rest
        | room == 0                -> Nothing
        | otherwise                -> case knownOf x of
            Known { statements = more, weight = n } ->
              visit (inserted id () seen) formulas ((x, n) : variables) more (room - 1) rest
        where id = identity x
      ([], []) -> Just (Model formulas variables)

-- A set function's argument can only be unified, which makes a set for each value.
bySolver :: Strategy -> [Int] -> Model -> Bool
bySolver strategy xs (Model formulas variables) =
  case zip variables $! solvedWith strategy domainOf xs (map fst variables) formulas of
    found -> adopt [it | it@((x, _), _) <- found, not (isOutside x)]
               && and [x =:= low | ((x, _), (low, high)) <- found, isOutside x, low == high]
