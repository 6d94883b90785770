-- A *space* is a problem with the values that are left to its variables, after propagation. It is a
-- value like any other, so a search keeps as many as it likes. Not for other use.
module CLP.FD.Space
  ( Space, Range (..), Next (..), Selection (..), Kind (..), Propagator (..), Narrowing
  , largest, newSpace, boundsIn, labelledValues, next, narrow
  ) where

-- The blobs of model.h and domains.h.
data Model
data Page

data Space = Space Model [Page] (Int -> Narrowing) Next

-- A variable's id, and its bounds.
data Range = Range Int Int Int

-- The variable to branch on.
data Next = Labelled Range | Unlabelled Range | Solved

-- By the size of its domain; then by its constraints; by its lower bound; by its upper one.
data Selection = Leftmost | Smallest | Busiest | Lowest | Highest | Random

-- With a constant, and a number and an id for each variable:
--
--     SumAtMost, SumEqual, SumUnequal   the sum of the products, against the constant
--     Distinct                          the variables differ, each plus its number
--     Count                             the first is how many of the others are the constant
--     InCurry                           the narrowing that the constant numbers
data Propagator = Propagator Kind Int [(Int, Int)]
data Kind = SumAtMost | SumEqual | SumUnequal | Distinct | Count | InCurry

-- A propagator in Curry: from the bounds of the variables to narrower ones, if it can still hold.
type Narrowing = (Int -> (Int, Int)) -> Maybe [Range]

data Outcome = Failed | AtRest [Page] Next | Due [Page] [Int] | Unfinished [Page]

-- No bound lies beyond this, so one more still fits in 64 bits. A variable that reaches it is *open*:
-- nothing is known to limit it.
largest :: Int
largest = 9223372036854775805

-- A variable has the values that all its ranges allow. The ids are of those to label.
newSpace :: Selection -> Int -> [Range] -> [Int] -> [Propagator] -> (Int -> Narrowing) -> Maybe Space
newSpace selection seed ranges labelled propagators narrowings = do
  (model, pages) <- prim_model selection seed ranges labelled propagators
  settle model narrowings pages True []

boundsIn :: Space -> Int -> (Int, Int)
boundsIn (Space model pages _ _) = prim_bounds model pages

-- Their lower bounds, if they are not fixed.
labelledValues :: Space -> [Int]
labelledValues (Space model pages _ _) = prim_labelledValues model pages

next :: Space -> Next
next (Space _ _ _ it) = it

narrow :: Space -> Range -> Maybe Space
narrow (Space model pages narrowings _) range = settle model narrowings pages False [range]

settle :: Model -> (Int -> Narrowing) -> [Page] -> Bool -> [Range] -> Maybe Space
settle model narrowings old wakesAll ranges = case prim_propagate model old wakesAll ranges of
  Failed           -> Nothing
  AtRest pages it  -> Just (Space model pages narrowings it)
  Unfinished pages -> settle model narrowings pages True []
  Due pages due    -> do
    narrower <- mapM (\number -> narrowings number (prim_bounds model pages)) due
    settle model narrowings pages False (concat narrower)

prim_model :: Selection -> Int -> [Range] -> [Int] -> [Propagator] -> Maybe (Model, [Page])
prim_model external

prim_propagate :: Model -> [Page] -> Bool -> [Range] -> Outcome
prim_propagate external

prim_bounds :: Model -> [Page] -> Int -> (Int, Int)
prim_bounds external

prim_labelledValues :: Model -> [Page] -> [Int]
prim_labelledValues external
