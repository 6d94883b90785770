-- Propositional logic: formulas become clauses, which a solver with unit propagation decides.
module Solver where

import Data.List (find, group, maximumBy, partition, sort, tails)

data Formula = Atom Int | Not Formula | All [Formula] | Any [Formula]

-- A literal is the number of an atom, or its negation.
type Clause = [Int]

implies :: Formula -> Formula -> Formula
implies a b = Any [Not a, b]

exactlyOne, atMostOne :: [Formula] -> Formula
exactlyOne options = All [Any options, atMostOne options]
atMostOne options  = All [a `implies` Not b | a : others <- tails options, b <- others]

clauses :: Bool -> Formula -> [Clause]
clauses holds formula = case formula of
    Atom n                -> [[if holds then n else negate n]]
    Not inner             -> clauses (not holds) inner
    All parts | holds     -> conjunction parts
              | otherwise -> disjunction parts
    Any parts | holds     -> disjunction parts
              | otherwise -> conjunction parts
  where
    conjunction = concatMap (clauses holds)
    disjunction = foldr (\part rest -> [a ++ b | a <- clauses holds part, b <- rest]) [[]]

data Statistics = Statistics { decisions :: Int, propagations :: Int, conflicts :: Int }
  deriving Show

data Outcome = Satisfied [Int] Statistics | Refuted Statistics

assume :: Int -> [Clause] -> [Clause]
assume literal problem = [filter (/= negate literal) clause | clause <- problem, literal `notElem` clause]

isUnit :: Clause -> Bool
isUnit clause = case clause of
  [_] -> True
  _   -> False

-- The literal that is most frequent among the shortest clauses.
branchOn :: [Clause] -> Int
branchOn problem = snd (maximumBy compare [(length same, head same) | same <- group (sort (concat chosen))])
  where
    (short, long) = partition ((<= 2) . length) problem
    chosen        = if null short then long else short

search :: [Int] -> Statistics -> [Clause] -> Outcome
search model counts problem
  | null problem     = Satisfied model counts
  | any null problem = Refuted counts { conflicts = conflicts counts + 1 }
  | otherwise        = case find isUnit problem of
      Just [literal] -> try literal counts { propagations = propagations counts + 1 }
      _              -> case try guess counts { decisions = decisions counts + 1 } of
        Refuted after -> try (negate guess) after
        found         -> found
  where
    guess = branchOn problem
    try literal now = search (literal : model) now (assume literal problem)

holdsIn :: [Int] -> Formula -> Bool
holdsIn model formula = case formula of
  Atom n    -> n `elem` model
  Not inner -> not (holdsIn model inner)
  All parts -> all (holdsIn model) parts
  Any parts -> any (holdsIn model) parts

pigeons :: Int -> Formula
pigeons holes = All ([Any [sits p h | h <- [1 .. holes]] | p <- [0 .. holes]]
                     ++ [atMostOne [sits p h | p <- [0 .. holes]] | h <- [1 .. holes]])
  where sits p h = Atom (p * holes + h)

queens :: Int -> Formula
queens size = All (map exactlyOne (linesBy fst) ++ map atMostOne (concatMap linesBy [snd, uncurry (+), uncurry (-)]))
  where
    squares = [(row, column) | row <- [0 .. size - 1], column <- [1 .. size]]
    linesBy key = [[Atom (row * size + column) | (row, column) <- squares, key (row, column) == n]
                  | n <- [negate size .. 2 * size], any ((== n) . key) squares]

-- Three literals a clause, about as many clauses as make half of such problems unsolvable.
random :: Int -> Int -> Formula
random atoms seed = All (take (atoms * 17 `div` 4) (triples (map literal (tail (iterate next seed)))))
  where
    next n    = n * 48271 `mod` 2147483647
    literal n = (if even (n `div` 1024) then Not else id) (Atom (1 + n `mod` atoms))
    triples literals = let (first, rest) = splitAt 3 literals in Any first : triples rest

report :: (String, Formula) -> String
report (name, formula) = name ++ ": " ++ case search [] (Statistics 0 0 0) (clauses True formula) of
  Satisfied model counts -> (if holdsIn model formula then "satisfied, " else "wrong, ") ++ show counts
  Refuted counts         -> "refuted, " ++ show counts

problems :: [(String, Formula)]
problems = [("pigeons " ++ show n, pigeons n) | n <- [6, 7]]
        ++ [("queens " ++ show n, queens n) | n <- [10, 12]]
        ++ [("random " ++ show seed, random 90 seed) | seed <- [1 .. 10]]

main :: IO ()
main = mapM_ (putStrLn . report) problems
