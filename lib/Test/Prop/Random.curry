-- The random tests of a property, which follow the enumerated ones. Not for other use.
--
-- A test's arguments depend only on the seed, the property and the test's number. A test that takes too
-- many steps is *given up*, which changes none of the others.
module Test.Prop.Random
  ( Plan (..), Findings (..), Counterexample (..), Literals (..), RandomTests
  , noFindings, randomTests
  ) where

import Data.IORef
import Sprite.Harness ()
import Sprite.Terms
import Test.Prop.Arguments
import Test.Prop.Chance
import Test.Prop.Convert
import Test.Prop.Drawing
import Test.Prop.Guarded
import Test.Prop.Recipes
import Test.Prop.Shrinking
import Test.Prop.Tree

-- What the runner asks for.
data Plan = Plan
  { origin     :: String    -- the seed and the property's name
  , wanted     :: Int       -- how many tests
  , usualSteps :: Int       -- what an enumerated test has taken
  , fixedSteps :: Maybe Int -- what each may take, if the user has said so
  }

-- What came of the tests.
data Findings = Findings
  { held           :: [Int]                -- a hash of the arguments of each that passed
  , rejected       :: Int                  -- how many a condition discarded
  , givenUp        :: Int                  -- how many took too many steps
  , firstGivenUp   :: Evidence             -- the arguments of the first of those
  , counterexample :: Maybe Counterexample -- what ended them, if one failed
  }

-- Those of no tests.
noFindings :: Findings
noFindings = Findings [] 0 0 [] Nothing

-- A failure, after shrinking.
data Counterexample = Counterexample
  { testNumber :: Int      -- of the test that failed, from 1
  , shrinks    :: Int      -- how often it was made simpler
  , isMinimal  :: Bool     -- whether shrinking came to its end
  , evidence   :: Evidence -- with the arguments
  }

-- Runs the tests of one property.
type RandomTests = Plan -> IO Findings

-- For a function from arguments of these shapes to a `Prop`.
randomTests :: Literals -> Definedness -> [Shape] -> a -> RandomTests
randomTests literals definedness shapes property plan = run 0 0 (budgetOf plan) noFindings
  where
    -- A test that is discarded does not count, and nor does one for which no arguments are found.
    run index count budget findings
      | count >= wanted plan || index >= 4 * wanted plan = return findings
      | otherwise = do
          startFrom (origin plan ++ ' ' : show index)
          (drawn, used) <- within (4 * allowed budget)
                                  (drawArguments literals definedness (sizeAt index) shapes)
          let rest = budget { reserve = reserve budget - used }
          case drawn of
            Returned arguments -> runOn arguments index count rest findings
            Raised _           -> next index count rest findings
            OutOfSteps         -> giveUp [("argument", "what a generator makes")] findings
                                    >>= next index (count + 1) (spend used budget)
    next index count budget = (run (index + 1) $! count) $!! budget
    runOn arguments index count budget findings = do
      (verdict, used) <- within (allowed budget) (test property arguments)
      let continue more = next index (count + more) (spend used budget)
      case verdict of
        Returned Holds -> do
          hash <- return $! hashOf arguments
          continue 1 findings { held = hash : held findings }
        Returned Discarded -> continue 0 findings { rejected = rejected findings + 1 }
        Returned (Refuted found) -> do
          let limit = max usualLimit (ample budget)
          smallest <- shrunk literals limit property (index + 1) arguments found
          return findings { counterexample = Just smallest }
        _ -> giveUp (shownArguments arguments) findings >>= continue 1

giveUp :: Evidence -> Findings -> IO Findings
giveUp arguments findings = do
  shown <- if givenUp findings > 0 then return (firstGivenUp findings)
                                   else mapM (written usualLimit) arguments
  return findings { givenUp = givenUp findings + 1, firstGivenUp = shown }

-- The steps that the next test may take lie between a modest and an ample number. The reserve is
-- for all tests together.
data Budget = Budget { allowed :: Int, modest :: Int, ample :: Int, reserve :: Int }

-- Some milliseconds.
usualLimit :: Int
usualLimit = 2000000

budgetOf :: Plan -> Budget
budgetOf plan = case fixedSteps plan of
    Just steps -> Budget steps steps steps 0
    Nothing    -> Budget high low high (high * (10 + wanted plan `div` 25))
  where
    low  = max 50000 (2 * usualSteps plan)
    high = max usualLimit (20 * usualSteps plan)

-- A test that is given up lowers the limit, and one that has made good use of it raises it. So it stays
-- high for a property whose cost grows slowly, and soon is low for one that is exponential. When the
-- reserve is gone it is low for good.
spend :: Int -> Budget -> Budget
spend used (Budget limit low high left) = Budget (max low (min high next)) low high (left - used)
  where next | left <= used     = low
             | used >= limit    = limit - limit `div` 8
             | 8 * used > limit = limit + limit `div` 8
             | otherwise        = limit

-- Sizes grow to 100, twice. Large tests are costly, so most later ones stay small. A few are huge.
sizeAt :: Int -> Int
sizeAt index | index < 200         = 1 + index `mod` 100
             | index `mod` 50 == 0 = min 500 index
             | index `mod` 5 == 0  = 1 + index `mod` 100
             | otherwise           = 1 + index `mod` 32

hashOf :: [Recipe] -> Int
hashOf arguments = foldr (\n hash -> (n + 1021 * hash) `mod` 1000000007) 0 (weightOf arguments)

test :: a -> [Recipe] -> IO Verdict
test property arguments = verdictOn (treeOf (fromTerm (foldl apply (toTerm property) arguments)))
  where apply function argument = fromTerm function (value (sampleOf argument)) :: Term

-- A `forAll` inside a random test takes at most a thousand elements.
verdictOn :: Tree -> IO Verdict
verdictOn tree = (evaluated tree >>= judge) `catch` (return . Refuted . raised)
  where
    judge node = case node of
      Leaf action      -> action >>= evaluated
      Labelled _ inner -> verdictOn inner
      ForEach groups   -> each Discarded (take 1000 (concat groups))
    each soFar cases = evaluated cases >>= \known -> case known of
      []                     -> return soFar
      (shown, inner) : later -> verdictOn inner >>= \verdict -> case verdict of
        Refuted found -> return (Refuted (("argument", shown) : found))
        Discarded     -> each soFar later
        Holds         -> each Holds later

-- All the attempts together take at most 200 times the limit of one.
shrunk :: Literals -> Int -> a -> Int -> [Recipe] -> Evidence -> IO Counterexample
shrunk (Literals numbers _ _ _) limit property number original first = do
    start  <- stepsSoFar
    latest <- newIORef (0, original, first)
    let isLate = (\now -> now - start > 200 * limit) <$> stepsSoFar
        tryOn arguments = test property arguments >>= \verdict -> return (Just (arguments, verdict))
        attempt proposal = isLate >>= \late -> if late then return Nothing else do
          (ending, _) <- within limit (maybe (return Nothing) tryOn proposal)
          case ending of
            Returned (Just (arguments, Refuted found)) -> do
              modifyIORef latest (\(count, _, _) -> (count + 1, arguments, found))
              return (Just True)
            _ -> return (Just False)
    shrink attempt numbers original
    late <- isLate
    (count, arguments, found) <- readIORef latest
    Counterexample number count (not late) <$> mapM (written limit) (shownArguments arguments ++ found)

shownArguments :: [Recipe] -> Evidence
shownArguments arguments = [("argument", text (sampleOf it)) | it <- arguments]

-- Showing the values of a side may take far longer than finding that it is wrong.
written :: Int -> (String, String) -> IO (String, String)
written limit (caption, shown) = do
  (ending, _) <- within (10 * limit) (evaluated (normalForm shown))
  return $ case ending of
    Returned whole -> (caption, whole)
    Raised e       -> (caption, "(" ++ show e ++ ")")
    OutOfSteps     -> (caption, "(takes too long to show)")
