-- The enumerated tests of a property, from the smallest arguments up. Not for other use.
module Test.Prop.Enumeration (Tally (..), Stop (..), enumerate) where

import Data.List (intercalate)
import Sprite.Harness ()
import Test.Prop.Guarded
import Test.Prop.Tree

-- The numbers of passed and discarded tests, and the labels of those passed.
data Tally = Tally Int Int [String]

-- Why the tests have ended.
data Stop
  = Exhausted                    -- none is left
  | AtLimit                      -- enough have passed, or have been discarded
  | Refutation [String] Evidence -- one has failed, on these arguments

-- The arguments and labels on the way to a node, the innermost first.
data Path = Path [String] [String]

-- A node to evaluate, or the arguments that an evaluated `ForEach` has left.
data Work = Visit Path Tree | Continue Path [[(String, Tree)]]

-- Runs tests until so many have passed, or so many have been discarded.
--
-- It works in rounds. Every open `ForEach` gives its next group of arguments in each, so tests come in
-- the order of their arguments' total size, and no endless list keeps another waiting.
enumerate :: Int -> Int -> Tree -> IO (Tally, Stop)
enumerate mostTests mostDiscards root = run (Tally 0 0 []) [Visit (Path [] []) root] []
  where
    run tally@(Tally passed discarded labels) thisRound nextRound = case thisRound of
      [] | null nextRound -> return (tally, Exhausted)
         | otherwise      -> run tally (reverse nextRound) []
      work : later
        | passed >= mostTests || discarded >= mostDiscards -> return (tally, AtLimit)
        | otherwise -> do
            let Path arguments own = pathOf work
            step <- advance work `catch` \e -> return (Judged (Refuted (raised e)))
            case step of
              Expanded now next         -> run tally (now ++ later) (next ++ nextRound)
              Judged Discarded          -> run (Tally passed (discarded + 1) labels) later nextRound
              Judged (Refuted evidence) -> return (tally, Refutation (reverse arguments) evidence)
              Judged Holds              ->
                (run $! Tally (passed + 1) discarded $! addLabel own labels) later nextRound

-- A verdict, or more work for this round and for the next.
data Step = Judged Verdict | Expanded [Work] [Work]

advance :: Work -> IO Step
advance (Visit path@(Path arguments labels) property) = evaluated property >>= \node -> case node of
  Leaf action         -> Judged <$> (action >>= evaluated . normalForm)
  ForEach groups      -> return (Expanded [Continue path groups] [])
  Labelled name inner -> do
    label <- evaluated (normalForm name)
    return (Expanded [Visit (Path arguments (label : labels)) inner] [])
advance (Continue path@(Path arguments labels) groups) = next <$> evaluated groups
  where
    next []                 = Expanded [] []
    next (current : larger) =
      Expanded [Visit (Path (shown : arguments) labels) property | (shown, property) <- current]
               [Continue path larger]

pathOf :: Work -> Path
pathOf (Visit path _)    = path
pathOf (Continue path _) = path

-- The labels of one test count as one.
addLabel :: [String] -> [String] -> [String]
addLabel own others = if null own then others else intercalate ", " (reverse own) : others
