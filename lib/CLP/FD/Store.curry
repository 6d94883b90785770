-- The constraints that have been posted on free variables, for the module CLPFD. Not for other use.
--
-- A variable's attribute holds its domain and the propagators that watch it. A change to the domain
-- runs those, until nothing changes any more; only then are the variables bound that have one value
-- left. A binding is propagated to the end at once. A posting does a bounded amount of that work
-- and puts off the rest, or `x1 <# x2 & x2 <# x3 & ...` would move every bound at every link.
module CLP.FD.Store
  ( Statement (..), Known (..), knownOf, domainOf, post, restrict, restrictNow, adopt
  , define, conclude, expanded, activate
  ) where

import CLP.FD.Domain
import CLP.FD.Formula
import CLP.FD.Propagators
import CLP.FD.Table
import CLP.FD.Variables
import Control.AttributedVariables
import Sprite.Cold ()

-- A constraint as it was posted, for a labelling.
data Statement
  = Statement Int [Int] Formula -- with a variable whose id names it, and its variables

-- Of the result of an operation such as `+#`: its expression, the size of that once the operands'
-- own are put in, and whether a constraint has used it.
data Definition = Definition Expr Int Bool

-- What is known of a variable. One that has a definition has nothing else.
data Known = Known -- the variable's attribute
  { domain     :: Domain           -- the values that are left
  , statements :: [Statement]      -- the constraints on it
  , onBounds   :: [Propagator]     -- those that a change of a bound wakes
  , onValue    :: [Propagator]     -- those that wait until it has one value
  , weight     :: Int              -- what it costs to run those; it grows with each constraint
  , isDirty    :: Bool             -- whether they are due
  , lastRound  :: Int              -- in which they ran
  , definition :: Maybe Definition -- if it is the result of an operation
  }

finiteDomain :: Attribute Int Known
finiteDomain = attribute "CLPFD" bound

-- What is known of a variable or a number.
knownOf :: Int -> Known
knownOf x = case getAttribute finiteDomain x of
  Just known -> known
  Nothing    -> Known (if isVar x then anything else only x) [] [] [] 0 False 0 Nothing

-- The values that are left to a variable or a number.
domainOf :: Int -> Domain
domainOf x = if isVar x then domain (knownOf x) else only x

keep :: Int -> Known -> Bool
keep = putAttribute finiteDomain

----------------------------------------------------------------------------------------------------
-- Propagation

-- The dirty variables: those of this round and of the next, and those that stand for costly
-- propagators, which run last. Then the variables that are to be bound.
data Agenda = Agenda [Int] [Int] [Int] [Int]

nothingDue :: Agenda
nothingDue = Agenda [] [] [] []

-- What to do now, and not put off: up to a weight, all but the costly propagators, or all.
data Effort = UpToWeight Int | Cheap | Full

applied :: [Change] -> Agenda -> Agenda
applied []                 agenda = agenda
applied (change : changes) agenda = applied changes $! changed agenda change

-- Makes the change, and notes what is then due. A hole inside a domain wakes nothing.
changed :: Agenda -> Change -> Agenda
changed (Agenda now next costly fixed) (Roused token) =
  keep token ((knownOf token) { isDirty = True }) &> Agenda now next (token : costly) fixed
changed agenda@(Agenda now next costly fixed) (Restricts x restriction) = case knownOf x of
  known@(Known { domain = old }) -> case narrowed old restriction of
    Nothing -> agenda
    Just new
      | lowest new == lowest old && highest new == highest old ->
          keep x (known { domain = new }) &> agenda
      | otherwise -> keep x (known { domain = new, isDirty = True }) &>
          Agenda (x : now) next costly (maybe fixed (const (x : fixed)) (valueOf new))

revised :: [Propagator] -> Agenda -> Agenda
revised []                  agenda = agenda
revised (propagator : rest) agenda = revised rest $! applied (revise domainOf propagator) agenda

-- It goes depth first, which takes a change along a whole chain in one sweep. A variable has one
-- turn in each round, or that order could take exponential time.
propagate :: Effort -> Agenda -> Bool
propagate first = (sweep first $! newIdentity ())
  where
    sweep effort round agenda = case agenda of
      Agenda (x : now) next costly fixed -> case knownOf x of
        known
          | not (isDirty known)      -> sweep effort round (Agenda now next costly fixed)
          | lastRound known == round -> sweep effort round (Agenda now (x : next) costly fixed)
          | otherwise                -> case spent (weight known) effort of
            Nothing   -> putOff (propagate Cheap agenda)
            Just left -> keep x (known { isDirty = False, lastRound = round })
              && (sweep left round $! revised (dueOn known) (Agenda now next costly fixed))
      Agenda [] next@(_ : _) costly fixed -> propagate effort (Agenda next [] costly fixed)
      Agenda [] [] (token : costly) fixed -> case effort of
        -- The other postings that were put off may rouse it too.
        Cheap -> putOff (propagate Full agenda)
        _     -> propagate effort (Agenda [token] [] costly fixed)
      Agenda [] [] [] fixed -> all (\x -> maybe True (bindQuietly x) (valueOf (domainOf x))) fixed
    dueOn known = maybe id (const (onValue known ++)) (valueOf (domain known)) (onBounds known)
    spent cost effort = case effort of
      UpToWeight most | cost > most -> Nothing
                      | otherwise   -> Just (UpToWeight (most - cost))
      _                             -> Just effort

-- Runs none of its propagators.
bindQuietly :: Int -> Int -> Bool
bindQuietly x n = (not (isVar x) || deleteAttribute finiteDomain x) && x =:= n

-- For a posting. Once something is put off, more work now would only be done again.
bounded :: () -> Effort
bounded () = UpToWeight (if isPuttingOff () then 0 else 256)

-- The hook. Of two variables, the lighter one's constraints move to the other.
bound :: Known -> Int -> Bool
bound known x
    | not (isVar x) = admits (domain known) x
        && propagate Full (revised (propagatorsOf known) nothingDue) && equate [known]
    | otherwise     = case knownOf x of
        other | weight known <= weight other -> merge known other && equate [known, other]
              | otherwise                    -> merge other known && equate [known, other]
  where
    propagatorsOf it = onValue it ++ onBounds it
    equate some =
      and [state Full (Holds (Leaf x .== expr)) | Just (Definition expr _ _) <- map definition some]
    merge light heavy =
      keep x (heavy { statements = statements light ++ statements heavy
                    , onBounds   = onBounds light ++ onBounds heavy
                    , onValue    = onValue light ++ onValue heavy
                    , weight     = weight light + weight heavy, definition = Nothing })
        && propagate Full (revised (propagatorsOf light) $!
             applied (map (Restricts x) (restrictionsOf (domain light))) nothingDue)
        && all restate (statements light)
    -- `x <# y` has become `x <# x`, which its propagator would refute only one value at a time.
    restate (Statement _ xs formula) = not (isVar x && null (drop 16 xs))
      || length (filter ((== identity x) . identity) xs) < 2
      || watch Full (variablesOf formula) formula

----------------------------------------------------------------------------------------------------
-- Posting

-- Adds a constraint, and does a bounded amount of its propagation. It is True or has no value.
post :: Formula -> Bool
post formula = normalForm formula `seq` exclusively (state (bounded ()) formula)

state :: Effort -> Formula -> Bool
state effort given =
    normalForm formula `seq` variables `seq` all note xs && watch effort variables formula
  where
    formula = case given of
      Holds condition          -> Holds (mapCondition (\it -> Compare it . expanded) condition)
      AllDifferent members     -> AllDifferent (map expanded members)
      Counts value members sum -> Counts (expanded value) (map expanded members) (expanded sum)
      Mentions members         -> Mentions (map expanded members)
    variables = variablesOf formula
    xs        = map snd (entries variables)
    statement = Statement unknown xs formula
    note x    = case knownOf x of
      known -> reweighed 1 x (known { statements = statement : statements known })

reweighed :: Int -> Int -> Known -> Bool
reweighed more x known = let sum = weight known + more in sum `seq` keep x (known { weight = sum })

watch :: Effort -> Table Int -> Formula -> Bool
watch effort variables formula =
    and [add it x | it@(Watch _ _ xs _) <- watches, x <- xs, isVar x]
      && propagate effort (revised [it | Watch it _ _ _ <- watches, isCheap it] nothingDue)
  where
    watches = watchesOf variables formula
    add (Watch propagator event _ cost) x = case (knownOf x, event) of
      (known, OnBounds) -> reweighed cost x (known { onBounds = propagator : onBounds known })
      (known, OnValue)  -> reweighed cost x (known { onValue = propagator : onValue known })

-- As a posting, and as a binding.
restrict, restrictNow :: Int -> [Restriction] -> Bool
restrict x restrictions =
  x `seq` normalForm restrictions `seq` exclusively (narrow (bounded ()) [(x, restrictions)])
restrictNow x restrictions = exclusively (narrow Full [(x, restrictions)])

narrow :: Effort -> [(Int, [Restriction])] -> Bool
narrow effort wanted = all (activate . fst) wanted
  && propagate effort (applied [Restricts x it | (x, some) <- wanted, it <- some] nothingDue)

-- Takes over the bounds that the solver found for variables, each with its weight at the time. Of
-- a whole solution, it need check only the constraints that another thread has posted since.
adopt :: [((Int, Int), (Int, Int))] -> Bool
adopt found
    | isOpen    = exclusively (narrow Full [(x, fromRange range) | ((x, _), range) <- found])
    | otherwise = exclusively (all bind found)
  where
    isOpen = any (\(_, (low, high)) -> low < high) found
    bind ((x, before), (n, _)) = case knownOf x of
      known | weight known == before -> admits (domain known) n && bindQuietly x n
            | otherwise              -> x =:= n

----------------------------------------------------------------------------------------------------
-- Definitions

-- Makes a new variable stand for an expression. Its operands get an attribute too, so that unifying
-- one with the result cannot make a cycle unnoticed.
define :: Int -> Expr -> [Int] -> Bool
define result expr operands = size `seq`
    all (\x -> not (isVar x) || keep x (knownOf x)) operands
      && keep result ((knownOf result) { definition = Just (Definition expr size False) })
  where size = min (small + 1) (foldl (\sum x -> sum + sizeOf x) 0 operands)
        sizeOf x = maybe 1 (\(Definition _ n _) -> n) (definition (knownOf x))

-- Binds the result of an operation, whose operands are known.
conclude :: Int -> Int -> Bool
conclude result n = case definition (knownOf result) of
  Just _  -> bindQuietly result n
  Nothing -> result =:= n

-- The size up to which a definition is put in wherever it is used.
small :: Int
small = 64

-- With the definitions put in for their variables. A large one is put in only once, or running sums
-- would be quadratic: after that its variable stays, and gets an equation.
expanded :: Expr -> Expr
expanded expr = case expr of
  Plus x y  -> Plus (expanded x) (expanded y)
  Minus x y -> Minus (expanded x) (expanded y)
  Times x y -> Times (expanded x) (expanded y)
  Leaf x    -> case knownOf x of
    known -> case definition known of
      Nothing -> expr
      Just (Definition own size isUsed)
        | size <= small -> expanded own
        | isUsed        -> activate x &> expr
        | otherwise     ->
            keep x (known { definition = Just (Definition own size True) }) &> expanded own
  _         -> expr

-- Turns a variable's definition, if it has one, into an equation.
activate :: Int -> Bool
activate x = case definition (knownOf x) of
  Nothing                    -> True
  Just (Definition expr _ _) ->
    deleteAttribute finiteDomain x && state (bounded ()) (Holds (Leaf x .== expr))
