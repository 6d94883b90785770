-- The constraints that have been posted on free variables, for the module CLPFD. Not for other use.
--
-- A constraint is a note on each of its variables, so those that are connected can be found from any
-- one. Posting does no more than that, and starts a thread. The thread runs when the task next forks,
-- waits or ends, and *settles* all that is connected: it propagates, and binds what is fixed.
-- Each variable that is left has a thread that waits to settle again. Labelling does both too.
module CLP.FD.Store (post, operation, expressionOf, labelWith) where

import CLP.FD.Formula
import CLP.FD.Labelling
import CLP.FD.Variables
import Data.List (sortBy)
import System.IO.Unsafe (spawnConstraint)

-- With its id, a variable that is bound once it has been settled, and its variables.
data Posted = Posted Int () [Int] Content

-- The result of an operation is a variable too, but constraints take its *definition* in its place.
-- With that come its operands' own expression, and the function that computes it from them.
data Content = Stated Formula | Defines Int Expr (() -> Int)

post :: Formula -> Bool
post formula = normalForm formula `seq` add (map variableIn (leavesOf formula)) (Stated formula)

add :: [Int] -> Content -> Bool
add xs content = number `seq` length variables `seq`
    if null variables then settle [posted]
    else all note variables &> spawnConstraint (not (isVar settled) || settle [posted]) True
  where
    settled free
    number    = newIdentity ()
    variables = filter isVar xs
    posted    = Posted number settled variables content
    note x | isOutside x = error "CLPFD: a set function cannot constrain a variable of its argument"
           | otherwise   = attach posted x

operation :: (Int -> Int -> Int) -> (Expr -> Expr -> Expr) -> Int -> Int -> Int
operation compute combine x y
  | isVar x || isVar y = left `seq` right `seq`
      add [result, x, y] (Defines result (combine left right) known) &> result
  | otherwise          = compute x y
  where
    result free
    left     = expressionOf x
    right    = expressionOf y
    known () = if isVar x || isVar y then result else compute x y

expressionOf :: Int -> Expr
expressionOf x = if isVar x then head (definitionsOf x ++ [Leaf x]) else Leaf x

definitionsOf :: Int -> [Expr]
definitionsOf x =
  [expr | Posted _ _ _ (Defines y expr _) <- notesOn x, isVar y, identity y == identity x]

-- A definition constrains nothing while nothing else is known of its variable.
formulasOf :: Posted -> [Formula]
formulasOf (Posted _ _ _ content) = case content of
    Stated formula   -> [formula]
    Defines x expr _ -> [Holds (Leaf x .== expr) | not (isVar x) || isConstrained x]
  where isConstrained x =
          length (definitionsOf x) > 1 || not (null [() | Posted _ _ _ (Stated _) <- notesOn x])

-- A set of ids, as a trie on their bits.
data Ids = None | Ids Bool Ids Ids

has :: Ids -> Int -> Bool
has None                _ = False
has (Ids zero evens odds) n = if n == 0 then zero else has (if even n then evens else odds) (n `div` 2)

inserted :: Int -> Ids -> Ids
inserted n None = inserted n (Ids False None None)
inserted n (Ids zero evens odds)
  | n == 0    = Ids True evens odds
  | even n    = (Ids zero $! inserted (n `div` 2) evens) odds
  | otherwise = Ids zero evens $! inserted (n `div` 2) odds

-- The constraints and the unbound variables that these reach. The oldest constraint comes first.
connected :: [Posted] -> [Int] -> ([Posted], [Int])
connected = visit None [] []
  where
    visit seen found variables pending xs = case (pending, xs) of
      (posted@(Posted id _ own _) : rest, _)
        | seen `has` id -> visit seen found variables rest xs
        | otherwise     -> visit (inserted id seen) (posted : found) variables rest (own ++ xs)
      ([], x : rest)
        | id == 0 || seen `has` id -> visit seen found variables [] rest
        | otherwise                -> visit (inserted id seen) found (x : variables) (notesOn x) rest
        where id = identity x
      ([], []) -> (sortBy (\(Posted a _ _ _) (Posted b _ _ _) -> a <= b) found, variables)

settle :: [Posted] -> Bool
settle posted = solveAround plain posted []

labelWith :: Strategy -> [Int] -> Bool
labelWith strategy xs = normalForm xs `seq` solveAround strategy [] xs

solveAround :: Strategy -> [Posted] -> [Int] -> Bool
solveAround strategy start xs = case connected start (xs ++ costs) of
    (found, variables) ->
      let watched = [(x, notes) | x <- variables, let notes = notesOn x, any isFresh notes]
          wanted  = filter (null . definitionsOf) variables
      in length watched `seq` all markSettled found &>
         case label strategy Each Propagated (map expressionOf xs) (map Leaf wanted)
                    (concatMap formulasOf found) of
           (values, bounds) ->
             and [x =:= low | (x, (low, high)) <- zip wanted bounds, low == high]
               && and [x =:= known () | Posted _ _ _ (Defines x _ known) <- found]
               && xs =:= values && (all (uncurry (==)) bounds || all watch watched)
  where
    costs = maybe [] (\it -> map variableIn (leavesOf (Mentions [it]))) (cost strategy)
    isFresh (Posted _ settled _ _)     = isVar settled
    markSettled (Posted _ settled _ _) = settled =:= ()
    watch (x, notes) = spawnConstraint (ensureNotFree x `seq` settle notes) True
