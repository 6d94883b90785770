-- Runs properties and reports on them. `sprite-cc --test` writes a main module that calls this.
module Test.Prop.Runner
  ( Property (..), runProperties, parameter, operand, sameValues, inIO
  ) where

import Control.Monad (unless, when)
import Control.Search.SearchTree (SearchTree (..), someSearchTree)
import Control.Search.Unsafe (allValues)
import Data.List (group, intercalate, nubBy, sort, sortBy)
import Numeric (readNat)
import System.Environment (getArgs)
import System.IO (hFlush, hPutStrLn, stderr, stdout)
import System.IO.Unsafe (compareAnyTerm, isVar, showAnyTerm)
import Test.Prop.Convert
import Test.Prop.Tree
import Test.Prop.Types

-- A name, its place in the source, and the property or why it cannot be tested.
data Property = Property String String (Either String Prop)

----------------------------------------------------------------------------------------------------
-- Making a Prop of each kind of property

parameter :: Data a => (a -> Prop) -> Prop
parameter property = PropTree (ForEach (argumentsOf (treeOf . property)))

-- An argument of two operations that should be equivalent. They must agree on a failing one too.
operand :: Data a => (a -> Prop) -> Prop
operand property = PropTree (ForEach ([("failed", tree failed)] : argumentsOf tree))
  where tree x = treeOf (property x)

-- The size of a value is the number of choices that `aValue` makes for it.
argumentsOf :: Data a => (a -> Tree) -> [[(String, Tree)]]
argumentsOf property = bySize [someSearchTree aValue]
  where
    bySize []            = []
    bySize level@(_ : _) = [(showAnyTerm x, property x) | Value x <- level]
                         : bySize [child | Or left right <- level, child <- [left, right]]

sameValues :: a -> a -> Prop
sameValues x y =
    PropTree (decide (covers xs ys && covers ys xs) [("left", shown xs), ("right", shown ys)])
  where
    xs = allValues x
    ys = allValues y
    same a b = compareAnyTerm a b == EQ
    covers these those = all (\a -> any (same a) these) those
    shown values = showValues (map Term (nubBy same values))

data Term a = Term a

instance Show (Term a) where
  show (Term x) = showAnyTerm x

inIO :: PropIO -> Prop
inIO property = PropTree (treeOfIO property)

----------------------------------------------------------------------------------------------------
-- Running one property

-- The arguments and labels on the way to a node, the innermost first.
data Path = Path [String] [String]

-- A node to evaluate, or the arguments that an evaluated `ForEach` has left.
data Work = Visit Path Tree | Continue Path [[(String, Tree)]]

-- The numbers of passed and discarded tests, and the labels of those passed.
data Tally = Tally Int Int [String]

data Outcome = Passed String [String] | Failed String Evidence | Skipped String

-- Works in rounds. Every open `ForEach` gives its next group of arguments in each, so tests come in
-- the order of their arguments' total size, and no endless list keeps another waiting.
check :: Int -> Prop -> IO Outcome
check limit root = run (Tally 0 0 []) [Visit (Path [] []) (treeOf root)] []
  where
    run tally@(Tally passed discarded labels) thisRound nextRound = case thisRound of
      [] | null nextRound -> return (Passed (summary "all " tally) labels)
         | otherwise      -> run tally (reverse nextRound) []
      work : later
        | passed >= limit || discarded >= 10 * limit -> return (atLimit tally)
        | otherwise -> do
            let Path arguments own = pathOf work
            step <- advance work `catch` \e -> return (Judged (Refuted (raised e)))
            case step of
              Expanded now next         -> run tally (now ++ later) (next ++ nextRound)
              Judged Discarded          -> run (Tally passed (discarded + 1) labels) later nextRound
              Judged (Refuted evidence) -> return (refutation (passed + 1) arguments evidence)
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

-- The head normal form, or an error in place of a suspension, which would end the whole run. The
-- right side of `&` starts when the left has either finished or suspended.
evaluated :: a -> IO a
evaluated x = ((x `seq` finished =:= ()) & (not (isVar finished) || suspended)) `seq` return x
  where finished free
        suspended = error "the evaluation is suspended on an unbound variable"

pathOf :: Work -> Path
pathOf (Visit path _)    = path
pathOf (Continue path _) = path

-- The labels of one test count as one.
addLabel :: [String] -> [String] -> [String]
addLabel own others = if null own then others else intercalate ", " (reverse own) : others

raised :: IOError -> Evidence
raised e = case e of
  FailError _       -> [("problem", "the property has no value")]
  NondetError _     -> [("problem", "the property has several values")]
  UserError message -> [("error", message)]
  _                 -> [("error", show e)]

refutation :: Int -> [String] -> Evidence -> Outcome
refutation number arguments evidence =
  Failed (if null arguments then "" else " on test " ++ show number)
         ([("argument", shown) | shown <- reverse arguments] ++ evidence)

atLimit :: Tally -> Outcome
atLimit tally@(Tally passed discarded labels)
  | passed == 0 = Failed "" [("problem", "all " ++ show discarded ++ " tests were discarded")]
  | otherwise   = Passed (summary "" tally) labels

summary :: String -> Tally -> String
summary extent (Tally passed discarded _)
  | passed == 1 && discarded == 0 = ""
  | otherwise = " " ++ (if passed > 1 then extent else "") ++ counted passed "test" "tests"
                    ++ (if discarded > 0 then ", discarded " ++ show discarded else "")

counted :: Int -> String -> String -> String
counted n one several = show n ++ " " ++ if n == 1 then one else several

----------------------------------------------------------------------------------------------------
-- Running all of them

-- The limit on each property's tests, whether to report only failures, and the properties picked.
data Settings = Settings Int Bool [String]

runProperties :: [Property] -> IO ()
runProperties properties = do
  let known = [name | Property name _ _ <- properties]
  Settings limit quiet picked <- getArgs >>= parseArguments known (Settings 1000 False [])
  outcomes <- sequence [ runProperty limit quiet property
                       | property@(Property name _ _) <- properties
                       , null picked || name `elem` picked ]
  let failures = length [() | Failed _ _ <- outcomes]
      skipped  = length [() | Skipped _ <- outcomes]
  putStrLn $ counted (length outcomes) "property" "properties" ++ ": "
    ++ show (length outcomes - failures - skipped) ++ " passed, " ++ show failures ++ " failed"
    ++ if skipped > 0 then ", " ++ show skipped ++ " skipped" else ""
  unless (failures == 0) prim_exitWithFailure

parseArguments :: [String] -> Settings -> [String] -> IO Settings
parseArguments _ settings [] = return settings
parseArguments known (Settings limit quiet picked) (word : rest)
  | word `elem` known = parseArguments known (Settings limit quiet (word : picked)) rest
  | word == "--quiet" = parseArguments known (Settings limit True picked) rest
  | word == "--tests" = case concatMap readNat (take 1 rest) of
      [(n, "")] | n > 0 -> parseArguments known (Settings n quiet picked) (tail rest)
      _                 -> refuse "--tests needs a positive number"
  | otherwise = refuse ("there is no property " ++ word)
  where
    refuse message = do
      hPutStrLn stderr (message ++ "; the arguments are [--tests N] [--quiet] [PROPERTY...]")
      prim_exitWithFailure

-- The name is shown first, so that a property that does not end can be told.
runProperty :: Int -> Bool -> Property -> IO Outcome
runProperty limit quiet (Property name place testable) = do
  let announce = putStr (place ++ ": " ++ name ++ ": ") >> hFlush stdout
  unless quiet announce
  outcome <- either (return . Skipped) (check limit) testable
  case outcome of
    Passed _ _ | quiet -> return ()
    _                  -> when quiet announce >> report outcome
  return outcome

report :: Outcome -> IO ()
report (Skipped reason)       = putStrLn ("skipped: " ++ reason)
report (Failed test evidence) = putStrLn ("FAILED" ++ test) >> mapM_ putEvidence evidence
report (Passed extent labels) = putStr $ unlines $
  ("passed" ++ extent) : ["  " ++ show count ++ " " ++ name | (count, name) <- histogram labels]

-- Showing an argument evaluates it, which may raise the error again.
putEvidence :: (String, String) -> IO ()
putEvidence (caption, text) = do
  shown <- evaluated (normalForm text) `catch` \e -> return ("(" ++ show e ++ ")")
  putStrLn ("  " ++ take 10 (caption ++ ":" ++ repeat ' ') ++ shown)

-- The most frequent first.
histogram :: [String] -> [(Int, String)]
histogram labels =
  sortBy (\a b -> fst a >= fst b) [(length same, head same) | same <- group (sort labels)]

prim_exitWithFailure :: IO a
prim_exitWithFailure external
