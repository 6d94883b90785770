-- From a snapshot of formulas to their first space. Not for other use.
module CLP.FD.Problem (Problem (..), problem) where

import CLP.FD.Formula
import CLP.FD.Intervals
import CLP.FD.Lowering
import CLP.FD.Products
import CLP.FD.Space
import CLP.FD.Variables (newIdentity)
import Sprite.Cold ()

-- Formulas that are ready for a search.
data Problem
  = Problem Space [Int] -- with the ids of the expressions that are wanted but not labelled

-- From how to select, its seed, the expressions to label, and the other wanted ones. It is Nothing
-- if propagation refutes the formulas.
problem :: Selection -> Int -> [Expr] -> [Expr] -> [Formula] -> Maybe Problem
problem selection seed labelled wanted formulas = do
    first <- lowered parts
    final <- case [() | Wide _ _ <- first] of
      []   -> space first
      wide -> do
        -- A condition may be too large only for lack of bounds, which a little propagation finds.
        bounds <- boundsAfter (16 + length wide) (describe first) (narrowingsOf first)
        lowered (map (narrowed bounds) parts) >>= space
    return (Problem final (map fst others))
  where
    named      = map asVariable labelled
    others     = map asVariable wanted
    everything = Mentions (labelled ++ wanted) : formulas
    parts      = concatMap declare (concatMap leavesOf everything)
                   ++ concatMap snd (named ++ others) ++ concatMap partsOf formulas
    mentions   = case selection of
      Busiest -> concatMap mentionsIn parts
      _       -> []
    space some    = newSpace (describe some) (narrowingsOf some)
    describe some = Description selection seed [range | Declared range <- some] (map fst named)
                      mentions ([it | Wide it _ <- some] ++ [it | Ready it <- some])
    narrowingsOf some = indexed [narrowing condition | Wide _ condition <- some]
    narrowed bounds part = case part of
      Declared (Range id _ _) -> Declared (uncurry (Range id) (bounds id))
      _                       -> part

-- Makes propagators of all that is required. There is nothing if a variable has no value.
lowered :: [Part] -> Maybe [Part]
lowered parts = do
    bounds <- declaredBounds parts
    if or [any hasProduct (operands condition) | Required condition <- parts]
      then let linear = withNamedProducts bounds parts
           in (`withPropagators` linear) <$> declaredBounds linear
      else Just (withPropagators bounds parts)
  where
    declaredBounds some = boundsAfter 0
      (Description Leftmost 0 [range | Declared range <- some] [] [] []) (\_ _ -> Nothing)

-- Each constraint as the user wrote it counts once for each of its variables.
mentionsIn :: Part -> [Int]
mentionsIn part = case part of
  Required condition           -> idsOf condition
  Ready (Propagator _ _ terms) -> map snd terms
  _                            -> []

open :: Int -> Part
open id = Declared (Range id (negate largest) largest)

declare :: Expr -> [Part]
declare leaf = case leaf of
    Unknown id -> [open id]
    Ranged low high (Unknown id)
      | low > high                               -> [open id, never]
      | low >= largest || high <= negate largest -> tooLarge
      | otherwise -> [Declared (Range id (max low (negate largest)) (min high largest))]
    Ranged low high (Leaf n) | n < low || n > high -> [never]
    _ -> []
  where never = Required (Compare Equal (Sum 1 []))

asVariable :: Expr -> (Int, [Part])
asVariable = variableFor . normalised

-- Any sum can stand as a new variable, with an equation for it.
variableFor :: Sum -> (Int, [Part])
variableFor sum = case sum of
    Sum 0 [(1, Variable id)]   -> (id, [])
    Sum n [] | abs n < largest -> (new, [Declared (Range new n n)])
    Sum n terms -> (new, [open new, Required (Compare Equal (Sum n ((-1, Variable new) : terms)))])
  where new = newIdentity ()

partsOf :: Formula -> [Part]
partsOf formula = case formula of
    Mentions _      -> []
    Holds condition ->
      conjuncts (mapCondition (\relation -> reduced relation . normalised) condition) []
    AllDifferent xs -> let members = map withOffset xs
                       in Ready (Propagator Distinct 0 (map fst members)) : concatMap snd members
    Counts value xs quantity -> case normalised value of
      Sum n [] | abs n < largest ->
        let members = map asVariable (quantity : xs)
        in Ready (Propagator Count n [(1, id) | (id, _) <- members]) : concatMap snd members
      _ -> let flags = [Ranged 0 1 (Unknown (newIdentity ())) | _ <- xs]
               meanings = zipWith (\flag x -> Iff (flag .== Leaf 1) (x .== value)) flags xs
           in concatMap declare flags
                ++ concatMap (partsOf . Holds) ((total flags .== quantity) : meanings)
  where
    conjuncts condition rest = case condition of
      And c d -> conjuncts c (conjuncts d rest)
      _       -> Required condition : rest
    -- An offset that could not overflow.
    withOffset x = case (normalised x, leavesOf (Mentions [x])) of
      (Sum n [(1, Variable id)], leaves) | abs n < small && all isNarrow leaves -> ((n, id), [])
      (sum, _) -> case variableFor sum of (id, parts) -> ((0, id), parts)
    isNarrow leaf = case leaf of
      Ranged low high _ -> negate small < low && high < small
      Leaf _            -> True
      _                 -> False

-- Divided by what its coefficients have in common, which bounds alone would find only step by step.
reduced :: Relation -> Sum -> Condition Sum
reduced relation sum@(Sum constant terms) = case relation of
    _ | common <= 1                -> Compare relation sum
    AtMost                         -> scaled (negate (negate constant `div` common))
    _ | constant `mod` common == 0 -> scaled (constant `div` common)
    _                              -> Compare relation (Sum 1 [])
  where
    common = commonDivisor (map fst terms)
    scaled n = Compare relation (Sum n [(c `div` common, factor) | (c, factor) <- terms])

-- Like `(!!)`, in logarithmic time.
indexed :: [a] -> Int -> a
indexed items = find
  where
    find n | n == 0    = head items
           | odd n     = odds (n `div` 2)
           | otherwise = evens (n `div` 2 - 1)
    odds  = indexed (alternate (drop 1 items))
    evens = indexed (alternate (drop 2 items))
    alternate xs = case xs of
      []       -> []
      x : rest -> x : alternate (drop 1 rest)
