-- Runs properties and reports on them. `sprite-cc --test` writes a main module that calls this. Not
-- for other use.
module Test.Prop.Runner
  ( Property (..), runSuite, runProperties, parameter, operand, sameValues, equivalent, inIO
  ) where

import Control.Monad (unless, when)
import Data.List (group, intercalate, sort, sortBy)
import Numeric (readInt)
import Sprite.Harness ()
import System.Environment (getArgs)
import System.IO (hFlush, hPutStrLn, stderr, stdout)
import Test.Prop.Arguments (Definedness (..))
import qualified Test.Prop.Arguments as Arguments
import Test.Prop.Convert
import Test.Prop.Enumeration
import Test.Prop.Guarded
import qualified Test.Prop.Operations as Operations
import Test.Prop.Random
import Test.Prop.Tree
import Test.Prop.Types

-- An entry of the report. Each has a name, and its place in the source.
data Property
  = Property String String (Either String Prop)  -- with its tests, or why it cannot be tested
  | WithRandom String String (Prop, RandomTests) -- with its enumerated tests and its random ones
  | Impostor String String String                -- only named as a property is, with a warning

----------------------------------------------------------------------------------------------------
-- Making a Prop of each kind of property

-- The property for each value of its parameter's type.
parameter :: Data a => (a -> Prop) -> Prop
parameter = Arguments.parameter

-- As `parameter`, and for `failed` too.
operand :: Data a => (a -> Prop) -> Prop
operand property = PropTree $ case treeOf (parameter property) of
  ForEach groups -> ForEach ([("failed", treeOf (property failed))] : groups)
  other          -> other

-- Both have the same set of values.
sameValues :: a -> a -> Prop
sameValues = Operations.sameValues

-- Both have the same whole values, or the same partial ones.
equivalent :: Definedness -> a -> a -> Prop
equivalent Total   = sameValues
equivalent Partial = Operations.sameResults

-- A property of an action, as one that the runner takes.
inIO :: PropIO -> Prop
inIO property = PropTree (treeOfIO property)

----------------------------------------------------------------------------------------------------
-- Running one property

-- `Passed` has how many tests did, their labels, and remarks.
data Outcome = Passed String [String] Evidence | Failed String Evidence | Skipped String

-- The random tests, if there are any, run unless the enumerated ones have settled the matter.
check :: Settings -> String -> Prop -> Maybe RandomTests -> IO Outcome
check settings name property random = do
    before <- stepsSoFar
    (tally@(Tally passed discarded _), stop) <- enumerate limit mostDiscards (treeOf property)
    after  <- stepsSoFar
    let plan = Plan (show (seedOf settings) ++ ' ' : name) (maybe limit id (draws settings))
                    ((after - before) `div` max 1 (passed + discarded)) (steps settings)
    case stop of
      Exhausted -> return (success "all " tally (scarcity "tests" passed discarded))
      AtLimit   -> atLimit settings tally <$> maybe (return noFindings) ($ plan) random
      Refutation arguments found ->
        return (Failed (if null arguments then "" else onTest (passed + 1))
                       ([("argument", shown) | shown <- arguments] ++ found))
  where
    limit        = mostTests settings
    mostDiscards = maybe (max 10000 (10 * limit)) id (discards settings)

onTest :: Int -> String
onTest number = " on test " ++ show number

success :: String -> Tally -> Evidence -> Outcome
success extent tally@(Tally _ _ labels) = Passed (summary extent tally) labels

-- CurryCheck asks for a hundred tests. Random ones make up for those that are lacking, if they differ.
atLimit :: Settings -> Tally -> Findings -> Outcome
atLimit settings tally@(Tally passed discarded labels) findings = case counterexample findings of
    Just found -> Failed (onTest (passed + testNumber found)) (evidence found ++ [repetition found])
    Nothing
      | passed >= needed         -> holds passed discarded
      | passed + fresh >= needed -> holds (passed + fresh) (discarded + rejected findings)
      | passed == 0 -> Failed "" [("problem", "all " ++ show discarded ++ " tests were discarded")]
      | otherwise   -> Failed "" [("problem", "the arguments ran out after" ++ summary "" tally)]
  where
    needed   = min 100 (mostTests settings)
    fresh    = length (group (sort (held findings)))
    count    = length (held findings)
    tried    = count + givenUp findings
    withSeed = "--seed " ++ show (seedOf settings)
    repetition found = ("repeat", concat
      [ "with ", withSeed, "; this is random test ", show (testNumber found)
      , if shrinks found == 0 then "" else ", shrunk " ++ counted (shrinks found) "time" "times"
      , if isMinimal found then "" else "; to shrink it further took too long" ])
    remarks =
      [ ("random", "passed " ++ counted count "test" "tests" ++ " with " ++ withSeed)
      | count > 0, seed settings /= Nothing || draws settings /= Nothing ]
      ++ [ ("gave up", counted (givenUp findings) "random test" "random tests" ++ " of "
             ++ show tried ++ ", for too many steps; first on "
             ++ abridged (intercalate " and " (map snd (firstGivenUp findings))))
         | givenUp findings > 0 ]
    holds good bad = success "" (Tally good bad labels) $ remarks ++ take 1
      (scarcity "tests" good bad ++ scarcity "random tests" tried (rejected findings))

abridged :: String -> String
abridged text = case splitAt 60 text of
  (front, _ : _) -> front ++ "..."
  _              -> text

-- A warning, if nine tests in ten or more were discarded.
scarcity :: String -> Int -> Int -> Evidence
scarcity tests passed discarded =
    [ ("warning", "the condition discarded " ++ share ++ " " ++ tests ++ "; " ++ remedy)
    | discarded > 0, discarded >= 9 * passed ]
  where
    share | passed == 0 = "all"
          | otherwise   = show (100 * discarded `div` (passed + discarded)) ++ "% of the"
    remedy = "a generator could make arguments that meet it"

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
  { mostTests :: Int, discards :: Maybe Int, draws :: Maybe Int, seed :: Maybe Int
  , steps :: Maybe Int, operands :: Definedness, quiet :: Bool, picked :: [String] }

defaults :: Settings
defaults = Settings 1000 Nothing Nothing Nothing Nothing Partial False []

seedOf :: Settings -> Int
seedOf settings = maybe 0 id (seed settings)

-- As `runSuite`, for properties that are the same with `--ground`.
runProperties :: [Property] -> IO ()
runProperties = runSuite . const

-- Runs the properties as the program's arguments say, prints the report, and exits with a failure if
-- one fails. The properties depend on which arguments an equivalence is tested with.
runSuite :: (Definedness -> [Property]) -> IO ()
runSuite suite = do
  settings <- getArgs >>= parseArguments (map (fst . heading) (suite Total)) defaults
  when (all isImpostor (suite Total)) $ hPutStrLn stderr
    "nothing to test: the module has no Prop or PropIO, and no f'spec or f'post"
  outcomes <- concat <$> sequence
    [ runProperty settings property | property <- suite (operands settings)
    , null (picked settings) || fst (heading property) `elem` picked settings ]
  let failures = length [() | Failed _ _ <- outcomes]
      skipped  = length [() | Skipped _ <- outcomes]
  putStrLn $ counted (length outcomes) "property" "properties" ++ ": "
    ++ show (length outcomes - failures - skipped) ++ " passed, " ++ show failures ++ " failed"
    ++ if skipped > 0 then ", " ++ show skipped ++ " skipped" else ""
  unless (failures == 0) prim_exitWithFailure

-- The name and the place.
heading :: Property -> (String, String)
heading (Property name place _)   = (name, place)
heading (WithRandom name place _) = (name, place)
heading (Impostor name place _)   = (name, place)

isImpostor :: Property -> Bool
isImpostor property = case property of
  Impostor _ _ _ -> True
  _              -> False

parseArguments :: [String] -> Settings -> [String] -> IO Settings
parseArguments _ settings [] = return settings
parseArguments known settings (word : rest)
  | word `elem` known    = next rest settings { picked = word : picked settings }
  | word == "--quiet"    = next rest settings { quiet = True }
  | word == "--ground"   = next rest settings { operands = Total }
  | word == "--tests"    = positive (\n -> settings { mostTests = n })
  | word == "--discards" = positive (\n -> settings { discards = Just n })
  | word == "--steps"    = positive (\n -> settings { steps = Just (min n (2 ^ (50 :: Int))) })
  | word == "--random"   = withNumber "a number from 0 up" (>= 0) (\n -> settings { draws = Just n })
  | word == "--seed"     = withNumber "a whole number" (const True) (\n -> settings { seed = Just n })
  | otherwise = case break (== '=') word of
      (option@('-' : _), _ : argument) -> next (option : argument : rest) settings
      _                                -> refuse ("there is no property " ++ word)
  where
    next     = flip (parseArguments known)
    positive = withNumber "a positive number" (> 0)
    withNumber kind isFit set = case concatMap readInt (take 1 rest) of
      [(n, "")] | isFit n -> next (tail rest) (set n)
      _                   -> refuse (word ++ " needs " ++ kind)
    refuse message = do
      hPutStrLn stderr $ message ++ "; the arguments are [--tests N] [--discards N] [--random N] "
        ++ "[--seed N] [--steps N] [--ground] [--quiet] [PROPERTY...]"
      prim_exitWithFailure

-- The name is shown first, so that a property that does not end can be told.
-- An impostor has no outcome.
runProperty :: Settings -> Property -> IO [Outcome]
runProperty settings property = case property of
    Property _ _ (Left reason)     -> run (return (Skipped reason))
    Property _ _ (Right tests)     -> run (check settings name tests Nothing)
    WithRandom _ _ (tests, random) -> run (check settings name tests (Just random))
    Impostor _ _ warning           -> announce >> putStrLn ("warning: " ++ warning) >> return []
  where
    (name, place) = heading property
    announce      = putStr (place ++ ": " ++ name ++ ": ") >> hFlush stdout
    run tests = do
      unless (quiet settings) announce
      outcome <- tests
      case outcome of
        Passed _ _ remarks | quiet settings && lookup "warning" remarks == Nothing -> return ()
        _ -> when (quiet settings) announce >> report outcome
      return [outcome]

report :: Outcome -> IO ()
report (Skipped reason)    = putStrLn ("skipped: " ++ reason)
report (Failed test found) = putStrLn ("FAILED" ++ test) >> mapM_ putEvidence found
report (Passed extent labels remarks) = do
  putStr $ unlines $
    ("passed" ++ extent) : ["  " ++ show count ++ " " ++ name | (count, name) <- histogram labels]
  mapM_ putEvidence remarks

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
