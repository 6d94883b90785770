-- What a constraint of CLPFD does when a domain changes. Not for other use.
--
-- The solver's spaces are made for a whole model at once. These propagators stand alone, so that a
-- binding costs only those that it wakes. A long sum is a tree of short ones, over new variables.
module CLP.FD.Propagators
  ( Propagator, Change (..), Event (..), Watch (..), variablesOf, watchesOf, isCheap, revise
  , solvedWith
  ) where

import CLP.FD.Domain
import CLP.FD.Formula
import CLP.FD.Intervals (narrowing)
import CLP.FD.Labelling
import CLP.FD.Space (Range (..))
import CLP.FD.Table
import CLP.FD.Variables
import Data.List (sort)
import Data.Maybe (fromJust)
import Sprite.Cold ()

-- Coefficients or offsets, with their variables.
type Terms = [(Int, Int)]

-- A rule that removes values which a constraint rules out.
data Propagator
  = Linear Relation Int Terms    -- relates the constant plus the terms to zero
  | Differs Int (Int, Int) Terms -- the member at that place differs from the others
  | Apart Terms                  -- no two members have been unified
  | Flags Int Int Int            -- the first is 1 if the second is the number, and else 0
  | OnIntervals (Condition Sum) (Table Int) Formula
  | InSolver [Int] Formula
  | Rouses Int                   -- the variable that stands for some costly propagators

-- What a propagator asks for.
data Change
  = Restricts Int Restriction -- to remove values from the variable
  | Roused Int                -- to wake the costly propagators that the variable stands for

-- What wakes a propagator.
data Event
  = OnBounds -- a bound has changed
  | OnValue  -- one value is left

-- A propagator that is to be attached to its variables.
data Watch
  = Watch Propagator Event [Int] Int -- with what wakes it on which variables, and what a run costs

-- The most variables that a propagator may have and still run at each change of one.
few :: Int
few = 8

-- By their ids.
variablesOf :: Formula -> Table Int
variablesOf = foldl add emptyTable . map variableIn . leavesOf
  where add table x = table `seq` if isVar x then (inserted $! identity x) x table else table

-- The propagators of a formula, given its variables as they are now.
watchesOf :: Table Int -> Formula -> [Watch]
watchesOf variables formula = case snapshot formula of
    Holds condition -> case mapCondition (\relation -> Compare relation . normalised) condition of
      Compare relation sum | isLinear sum -> linear relation (constantOf sum) (termsOf sum)
      whole | null (drop few own) -> [Watch (OnIntervals whole variables formula) OnBounds own few]
            | otherwise           -> costly []
    AllDifferent xs          -> distinct (map normalised xs)
    Counts value xs quantity -> counted (normalised value) (map normalised xs) (normalised quantity)
    Mentions _               -> []
  where
    own = map snd (entries variables)
    termsOf (Sum _ terms) = [(c, fromJust (lookUp variables id)) | (c, Variable id) <- terms]
    costly more = let token free in Watch (Rouses token) OnBounds own 1
      : [Watch it OnBounds [token] (few * length own) | it <- InSolver own formula : more]
    distinct sums
      | all isLinear sums = let (members, named) = unzip (map member sums) in
          [Watch (Differs place it members) OnValue [snd it] 1 | (place, it) <- zip [0 ..] members]
            ++ concat named ++ costly [Apart members]
      | otherwise         = costly []
    counted value sums counter
      | all isLinear (value : counter : sums) && null (termsOf value) =
          let (members, named) = unzip (map member sums)
              flags            = map (\_ -> unknown) sums
              flagged flag (n, x) = Watch (Flags flag x (constantOf value - n)) OnBounds [flag, x] 1
          in zipWith flagged flags members ++ concat named
               ++ linear Equal (constantOf counter) (termsOf counter ++ zip (repeat (-1)) flags)
      | otherwise = costly []
    -- A sum as an offset and one variable, with the propagators that define the variable.
    member sum = case termsOf sum of
      []       -> ((constantOf sum, 0), [])
      [(1, x)] -> ((constantOf sum, x), [])
      terms    -> let x free in ((constantOf sum, x), linear Equal 0 ((-1, x) : terms))

-- The others run only when they are roused.
isCheap :: Propagator -> Bool
isCheap propagator = case propagator of
  InSolver _ _ -> False
  _            -> True

constantOf :: Sum -> Int
constantOf (Sum constant _) = constant

isLinear :: Sum -> Bool
isLinear = not . hasProduct

linear :: Relation -> Int -> Terms -> [Watch]
linear relation constant terms = case relation of
    -- Bounds alone would find this only one value at a time.
    Equal | common > 1 && constant `mod` common /= 0 -> failed
    _     | null (drop few terms)                    -> [short relation constant terms]
    _ -> let parts = [(part, unknown) | part <- groups terms]
         in [short Equal 0 ((-1, x) : part) | (part, x) <- parts]
              ++ linear relation constant [(1, x) | (_, x) <- parts]
  where
    common = commonDivisor (map fst terms)
    groups xs = case splitAt (few - 1) xs of
      (first, rest) -> first : if null rest then [] else groups rest
    short kind n some = Watch (Linear kind n some) (eventOf kind) (map snd some) 1
    eventOf kind = case kind of
      Unequal -> OnValue
      _       -> OnBounds

-- What follows from the domains. It fails, or some change does, if the constraint cannot hold.
revise :: (Int -> Domain) -> Propagator -> [Change]
revise domainOf propagator = case propagator of
  Linear AtMost constant terms  -> atMost domainOf constant terms
  Linear Equal constant terms   -> atMost domainOf constant terms
    ++ atMost domainOf (negate constant) [(negate c, x) | (c, x) <- terms]
  Linear Unequal constant terms -> unequal domainOf constant terms
  Differs place (offset, x) members -> case valueOf (domainOf x) of
    Nothing -> []
    Just n  -> [ Restricts y (Without (n + offset - own))
               | (other, (own, y)) <- zip [0 ..] members, other /= place ]
  Apart members -> let keys = sort [(id, n) | (n, x) <- members, let id = identity x, id > 0]
                   in and (zipWith (/=) keys (drop 1 keys)) &> []
  Flags flag x n -> case (valueOf (domainOf flag), domainOf x) of
    (Just 0, _) -> [Restricts x (Without n)]
    (Just 1, _) -> [Restricts x (From n), Restricts x (UpTo n)]
    (_, domain) -> [ Restricts flag (From (if valueOf domain == Just n then 1 else 0))
                   , Restricts flag (UpTo (if admits domain n then 1 else 0)) ]
  OnIntervals condition variables formula
    | all (fitsSolver . domainOf . snd) (entries variables) ->
      let variable = fromJust . lookUp variables
          change (Range id low high) = map (Restricts (variable id)) (fromRange (low, high))
      in maybe failed (concatMap change) (narrowing condition (rangeOf . domainOf . variable))
    | otherwise -> revise domainOf (InSolver (map snd (entries variables)) formula)
  InSolver own formula -> let xs = filter isVar own in
    [ Restricts x it | (range, x) <- zip (solvedWith plain domainOf [] xs [formula]) xs
                     , it <- fromRange range ]
  Rouses token -> [Roused token]

-- The constant plus the terms is at most zero.
atMost :: (Int -> Domain) -> Int -> Terms -> [Change]
atMost domainOf constant terms = case [(c, x) | (c, x, Nothing) <- leasts] of
    [] | slack < 0 -> failed
       | otherwise -> [limit c x (slack + c * bound) | (c, x, Just bound) <- leasts]
    [(c, x)]       -> [limit c x slack]
    _              -> []
  where
    leasts = [(c, x, (if c > 0 then lowest else highest) (domainOf x)) | (c, x) <- terms]
    slack  = foldr (\(c, _, bound) rest -> rest - c * maybe 0 id bound) (negate constant) leasts
    limit c x most | c > 0     = Restricts x (UpTo (most `div` c))
                   | otherwise = Restricts x (From (negate (most `div` negate c)))

unequal :: (Int -> Domain) -> Int -> Terms -> [Change]
unequal domainOf = add []
  where
    add open sum [] = case open of
      []       | sum == 0         -> failed
      [(c, x)] | sum `mod` c == 0 -> [Restricts x (Without (negate sum `div` c))]
      _                           -> []
    add open sum (term@(c, x) : rest) = case (valueOf (domainOf x), open) of
      (Just n, _)  -> add open (sum + c * n) rest
      (_, [])      -> add [term] sum rest
      _            -> []

-- The bounds of the variables in each solution that the solver finds for those that are labelled.
solvedWith :: Strategy -> (Int -> Domain) -> [Int] -> [Int] -> [Formula] -> [(Int, Int)]
solvedWith strategy domainOf labelled xs formulas =
    snd (label strategy Each Propagated (map Leaf labelled) (map ranged xs) formulas)
  where ranged x = case rangeOf (domainOf x) of
          (low, high) -> Ranged low high (Leaf x)
