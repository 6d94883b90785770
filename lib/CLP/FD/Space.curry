-- A *space* is a problem with the values that are left to its variables, after propagation. It is a
-- value like any other, so a search keeps as many as it likes. Not for other use.
module CLP.FD.Space
  ( Space, Description (..), Range (..), Next (..), Selection (..), Kind (..), Propagator (..)
  , Narrowing, largest, newSpace, boundsAfter, boundsIn, rangeIn, labelledValues, next, narrow
  ) where

-- Only C looks into these: see model.h, agenda.h and pages.h. A state may be a single page too.
data Model
data Backlog
data State = Branch State State State State State State State State Int

-- A model, the state of its variables, its narrowings by number, and what to branch on.
data Space = Space Model State (Int -> Narrowing) Next

-- A problem: how to select, with a seed; the ranges, of which a variable has the values that all
-- its own allow; the ids to label; for `Busiest`, each id once for each constraint on it; and the
-- propagators. Those that may need a narrowing come first, and its number is their place.
data Description
  = Description Selection Int [Range] [Int] [Int] [Propagator] -- C reads these fields

-- Values of a variable.
data Range
  = Range Int Int Int -- its id, and the bounds

-- The variable to branch on.
data Next
  = Labelled Range   -- one that is to be labelled
  | Unlabelled Range -- another, once those are fixed
  | Solved           -- none is left

-- Which variable to branch on. Of equal ones, it is the first.
data Selection
  = Leftmost -- any that is not fixed
  | Smallest -- with the fewest values
  | Busiest  -- with the fewest values, and then the most constraints
  | Lowest   -- with the smallest lower bound
  | Highest  -- with the greatest upper bound
  | Random   -- any, by chance

-- A constraint as C takes it.
data Propagator
  = Propagator Kind Int [(Int, Int)] -- a constant, and a number and an id for each variable

-- What a propagator enforces.
data Kind
  = SumAtMost     -- the sum of the products is at most the constant
  | SumEqual      -- it is the constant
  | SumUnequal    -- it is not the constant
  | Count         -- the first is how many of the others are the constant
  | WideAtMost    -- as `SumAtMost`, and its narrowing takes over if the sum overflows
  | WideEqual     -- the same for `SumEqual`
  | ReifiedAtMost -- the first is its number just if the others' sum is at most the constant
  | ReifiedEqual  -- the first is its number just if the others' sum is the constant
  | Powers        -- the first is the product of the others to their numbers
  | Distinct      -- the variables differ, each plus its number
  | InCurry       -- its narrowing does all

-- A propagator in Curry: from the bounds of the variables to narrower ones, if it can still hold.
type Narrowing = (Int -> (Int, Int)) -> Maybe [Range]

-- C pauses to have the narrowings with some numbers run, or because it has worked for long. Then
-- the backlog is what it had still to do.
data Outcome = Failed | AtRest State Next | Paused State (Maybe Backlog) [Int]

-- No bound lies beyond this, so one more still fits in 64 bits. A variable that reaches it is
-- *open*: nothing is known to limit it.
largest :: Int
largest = 9223372036854775805

-- The first space of a problem, or Nothing if propagation refutes it.
newSpace :: Description -> (Int -> Narrowing) -> Maybe Space
newSpace description narrowings = do
  (model, outcome) <- prim_start description
  settle model narrowings outcome

-- The bounds that propagation has found once it rests, or has run narrowings so many times.
boundsAfter :: Int -> Description -> (Int -> Narrowing) -> Maybe (Int -> (Int, Int))
boundsAfter rounds description narrowings = prim_start description >>= uncurry (after rounds)
  where
    after left model outcome = case outcome of
      Failed         -> Nothing
      AtRest state _ -> Just (prim_bounds model state)
      Paused state backlog due
        | left == 0 -> Just (prim_bounds model state)
        | otherwise -> after (if null due then left else left - 1) model
                         (resume model narrowings state backlog due)

-- The bounds of the variable with this id.
boundsIn :: Space -> Int -> (Int, Int)
boundsIn (Space model state _ _) = prim_bounds model state

-- The same as a range.
rangeIn :: Space -> Int -> Range
rangeIn space id = case boundsIn space id of (low, high) -> Range id low high

-- Their lower bounds, if they are not fixed.
labelledValues :: Space -> [Int]
labelledValues (Space model state _ _) = prim_labelledValues model state

-- What to branch on.
next :: Space -> Next
next (Space _ _ _ it) = it

-- Keeps a variable within the range, and propagates. It is Nothing if that leaves a variable no
-- value.
narrow :: Space -> Range -> Maybe Space
narrow (Space model state narrowings _) (Range id low high) =
  settle model narrowings (prim_narrow model state id low high)

settle :: Model -> (Int -> Narrowing) -> Outcome -> Maybe Space
settle model narrowings outcome = case outcome of
  Failed                   -> Nothing
  AtRest state it          -> Just (Space model state narrowings it)
  Paused state backlog due -> settle model narrowings (resume model narrowings state backlog due)

resume :: Model -> (Int -> Narrowing) -> State -> Maybe Backlog -> [Int] -> Outcome
resume model narrowings state backlog due =
  case mapM (\number -> narrowings number (prim_bounds model state)) due of
    Nothing       -> Failed
    Just narrower -> prim_resume model state backlog (concat narrower)

prim_start :: Description -> Maybe (Model, Outcome)
prim_start external

prim_narrow :: Model -> State -> Int -> Int -> Int -> Outcome
prim_narrow external

prim_resume :: Model -> State -> Maybe Backlog -> [Range] -> Outcome
prim_resume external

prim_bounds :: Model -> State -> Int -> (Int, Int)
prim_bounds external

prim_labelledValues :: Model -> State -> [Int]
prim_labelledValues external
