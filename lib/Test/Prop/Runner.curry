-- Runs properties and reports on them. `sprite-cc --test` writes a main module that calls this.
module Test.Prop.Runner
  ( Property (..), runSuite, runProperties, parameter, operand, sameValues, equivalent, inIO
  ) where

import Control.Monad (unless, when)
import Data.List (group, intercalate, sort, sortBy)
import Numeric (readNat)
import Sprite.Harness ()
import System.Environment (getArgs)
import System.IO (hFlush, hPutStrLn, stderr, stdout)
import System.IO.Unsafe (isVar)
import Test.Prop.Arguments (Definedness (..))
import qualified Test.Prop.Arguments as Arguments
import Test.Prop.Convert
import qualified Test.Prop.Operations as Operations
import Test.Prop.Tree
import Test.Prop.Types

-- A name, its place in the source, and the property or why it cannot be tested.
data Property = Property String String (Either String Prop)

----------------------------------------------------------------------------------------------------
-- Making a Prop of each kind of property

parameter :: Data a => (a -> Prop) -> Prop
parameter = Arguments.parameter

-- As `parameter`, and for `failed` too.
operand :: Data a => (a -> Prop) -> Prop
operand property = PropTree $ case treeOf (parameter property) of
  ForEach groups -> ForEach ([("failed", treeOf (property failed))] : groups)
  other          -> other

sameValues :: a -> a -> Prop
sameValues = Operations.sameValues

equivalent :: Definedness -> a -> a -> Prop
equivalent Total   = sameValues
equivalent Partial = Operations.sameResults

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
check :: Settings -> Prop -> IO Outcome
check settings root = run (Tally 0 0 []) [Visit (Path [] []) (treeOf root)] []
  where
    limit = mostTests settings
    mostDiscards = maybe (max 10000 (10 * limit)) id (discards settings)
    run tally@(Tally passed discarded labels) thisRound nextRound = case thisRound of
      [] | null nextRound -> return (Passed (summary "all " tally) labels)
         | otherwise      -> run tally (reverse nextRound) []
      work : later
        | passed >= limit || discarded >= mostDiscards -> return (atLimit limit tally)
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

-- CurryCheck asks for a hundred tests.
atLimit :: Int -> Tally -> Outcome
atLimit limit tally@(Tally passed discarded labels)
  | passed >= min 100 limit = Passed (summary "" tally) labels
  | passed == 0 = Failed "" [("problem", "all " ++ show discarded ++ " tests were discarded")]
  | otherwise   = Failed "" [("problem", "the arguments ran out after" ++ summary "" tally)]

summary :: String -> Tally -> String
summary extent (Tally passed discarded _)
  | passed == 1 && discarded == 0 = ""
  | otherwise = " " ++ (if passed > 1 then extent else "") ++ counted passed "test" "tests"
                    ++ (if discarded > 0 then ", discarded " ++ show discarded else "")

counted :: Int -> String -> String -> String
counted n one several = show n ++ " " ++ if n == 1 then one else several

----------------------------------------------------------------------------------------------------
-- Running all of them

data Settings = Settings
  { mostTests :: Int, discards :: Maybe Int, operands :: Definedness, quiet :: Bool
  , picked :: [String] }

runProperties :: [Property] -> IO ()
runProperties = runSuite . const

-- The properties depend on which arguments an equivalence is tested with.
runSuite :: (Definedness -> [Property]) -> IO ()
runSuite suite = do
  let known = [name | Property name _ _ <- suite Total]
  settings <- getArgs >>= parseArguments known (Settings 1000 Nothing Partial False [])
  when (null known) $ hPutStrLn stderr
    "nothing to test: the module has no Prop or PropIO, and no f'spec or f'post"
  outcomes <- sequence [ runProperty settings property
                       | property@(Property name _ _) <- suite (operands settings)
                       , null (picked settings) || name `elem` picked settings ]
  let failures = length [() | Failed _ _ <- outcomes]
      skipped  = length [() | Skipped _ <- outcomes]
  putStrLn $ counted (length outcomes) "property" "properties" ++ ": "
    ++ show (length outcomes - failures - skipped) ++ " passed, " ++ show failures ++ " failed"
    ++ if skipped > 0 then ", " ++ show skipped ++ " skipped" else ""
  unless (failures == 0) prim_exitWithFailure

parseArguments :: [String] -> Settings -> [String] -> IO Settings
parseArguments _ settings [] = return settings
parseArguments known settings (word : rest)
  | word `elem` known    = next rest settings { picked = word : picked settings }
  | word == "--quiet"    = next rest settings { quiet = True }
  | word == "--ground"   = next rest settings { operands = Total }
  | word == "--tests"    = withNumber (\n -> settings { mostTests = n })
  | word == "--discards" = withNumber (\n -> settings { discards = Just n })
  | otherwise            = refuse ("there is no property " ++ word)
  where
    next = flip (parseArguments known)
    withNumber set = case concatMap readNat (take 1 rest) of
      [(n, "")] | n > 0 -> next (tail rest) (set n)
      _                 -> refuse (word ++ " needs a positive number")
    refuse message = do
      hPutStrLn stderr $ message
        ++ "; the arguments are [--tests N] [--discards N] [--ground] [--quiet] [PROPERTY...]"
      prim_exitWithFailure

-- The name is shown first, so that a property that does not end can be told.
runProperty :: Settings -> Property -> IO Outcome
runProperty settings (Property name place testable) = do
  let announce = putStr (place ++ ": " ++ name ++ ": ") >> hFlush stdout
  unless (quiet settings) announce
  outcome <- either (return . Skipped) (check settings) testable
  case outcome of
    Passed _ _ | quiet settings -> return ()
    _                           -> when (quiet settings) announce >> report outcome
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
