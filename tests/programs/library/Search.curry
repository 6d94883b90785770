-- The modules under Control.Search, and System.IO.Unsafe.
-- flags: --test
-- args: --quiet
-- skip: board: its endless searches do not fit into 16 MB
module Search where

import Control.Search.AllValues
import Control.Search.SearchTree
import qualified Control.Search.Unsafe as Unsafe
import Control.SetFunctions
import Data.List (sort)
import System.IO.Unsafe
import Test.Prop

around :: Int -> Int
around n = n + 1 ? n - 1 ? n + 1

from :: Int -> Int
from n = n ? from (n + 1)

-- Set functions

argumentsStayOutside :: Prop
argumentsStayOutside = sortValues (set1 around (0 ? 10)) <~~> ([-1, 1, 1] ? [9, 11, 11])

failureOfAnArgumentStaysOutside :: Prop
failureOfAnArgumentStaysOutside = failing (isEmpty (set1 around failed))

everyArity :: Prop
everyArity = map sortValues
    [ set0 (around 0 * 0), set2 (?) 1 2, set3 (\a b c -> a ? b + c) 1 2 3
    , set4 (\a _ _ d -> a ? d) 1 () () 4, set5 (\a _ _ _ e -> a ? e) 1 () () () 5
    , set6 (\a _ _ _ _ f -> a ? f) 1 () () () () 6
    , set7 (\a _ _ _ _ _ g -> a ? g) 1 () () () () () 7 ]
  -=- [[0, 0, 0], [1, 2], [1, 5], [1, 4], [1, 5], [1, 6], [1, 7]]

infiniteSets :: Prop
infiniteSets =
  [isEmpty set, notEmpty set, 5 `valueOf` set, selectValue (filterValues (> 3) set) > 3]
    -=- [False, True, True, True]
  where set = set1 from 0

choosing :: Prop
choosing =
  (case choose (set2 (?) 'a' 'b') of (x, others) -> x : sortValues others) <~~> ("ab" ? "ba")

choosingFromAnInfiniteSet :: Prop
choosingFromAnInfiniteSet = chooseValue (set1 from 0) ~> 3

summaries :: Prop
summaries =
  [ minValue set, maxValue set, minValueBy (flip compare) set, maxValueBy (flip compare) set
  , foldValues (+) 0 (mapValues (* 2) set), head (sortValuesBy (>=) set)
  , case select set of (x, others) -> foldValues (+) x others ]
    -=- [4, 6, 6, 4, 32, 6, 16]
  where set = set1 around 5

setsInActions :: PropIO
setsInActions = liftM2 (\xs ys -> (sort xs, ys)) (values2list (set1 around 0))
                       (mapM (getSomeValue . set1 head) ["a", ""])
  `returns` ([-1, 1, 1], [Just 'a', Nothing])

-- All values

allInActions :: PropIO
allInActions = flip returns ([-1, 1, 1], Nothing, [1, 3]) $ do
  values <- getAllValues (around 0)
  one <- getOneValue (head "")
  failures <- getAllFailures (anyOf [1 .. 4 :: Int]) (\n -> n /= 2 && solve (even n))
  return (sort values, one, sort failures)

unsafeSearch :: Prop
unsafeSearch =
  ( sort (Unsafe.allValues (around 0)), Unsafe.oneValue [failed ? 'a'], Unsafe.isFail [head ""]
  , Unsafe.someValue (from 0) >= 0, Unsafe.rewriteAll 'a', Unsafe.rewriteSome 'a' )
  -=- ([-1, 1, 1], Just "a", True, True, "a", Just 'a')

-- Search trees

tree :: SearchTree Char
tree = Or (Or (Or (Value 'a') (Fail 0)) (Value 'b')) (Or (Value 'c') (Or (Value 'd') (Value 'e')))

strategies :: Prop
strategies = [ allValuesWith strategy tree
             | strategy <- [ dfsStrategy, bfsStrategy, idsStrategy, idsStrategyWith 2 id
                           , diagStrategy
                           , dfsStrategy . limitSearchTree 1 ] ]
  -=- ["abcde", "bcade", "abcde", "bcade", "bacde", "bc"]

drawing :: Prop
drawing = lines (showSearchTree (Or (Or (Value 'a') (Fail 0)) (Value 'b')))
  -=- ["?", "├─ ?", "│  ├─ 'a'", "│  └─ !", "└─ 'b'"]

treeOfAnExpression :: Prop
treeOfAnExpression = (allValuesDFS t, searchTreeSize t) -=- (["ax", "bx"], (2, 1, 2))
  where t = someSearchTree ['a' ? failed ? 'b', 'x']

infiniteTrees :: Prop
infiniteTrees = ( take 3 (allValuesBFS (someSearchTree (leftFrom 0))), someValue (leftFrom 7)
                , take 1 (allValuesIDSwith 1 (+ 1) (someSearchTree (leftFrom 0)))
                , isDefined (leftFrom 0) )
    -=- ([0, 1, 2], 7, [0], True)
  where leftFrom n = leftFrom (n + 1) ? (n :: Int)

sequences :: Prop
sequences = vsToList (addVS 'a' (failVS 0) |++| addVS 'b' emptyVS) -=- "ab"

-- System.IO.Unsafe

data Term = Leaf | Node Term Int [Char] | Term :* (Float, Maybe Bool)
  deriving (Eq, Show)

variables :: Prop
variables = let x, y free in
  [isVar x, isVar (id [y]), isGround [x, True], isGround "a", identicalVar x x, identicalVar x y]
    -=- [True, False, False, True, True, False]

termOrder :: Prop
termOrder =
  [compareAnyTerm Leaf node, compareAnyTerm node node, compareAnyTerm node (Node Leaf 1 "a")]
    -=- [LT, EQ, GT]
  where node = Node Leaf 1 "b"

showingTerms :: Prop
showingTerms = (showAnyTerm (Node Leaf (1 - 2) "a"), showAnyExpression [Just 'a'])
  -=- ("Node Leaf (-1) \"a\"", "[Just 'a']")

termsReadBack :: [Term] -> Prop
termsReadBack terms = readAnyUnqualifiedTerm ["Search"] (showAnyTerm terms) -=- terms

badTerms :: Prop
badTerms = concatMap (readsAnyUnqualifiedTerm ["Search"]) ["Lief", "Node Leaf 1", "(Leaf", "Leaf)"]
  -=- [(Leaf, ")")]

spawning :: Prop
spawning = let x free in spawnConstraint (x =:= 1) (x + 1) -=- (2 :: Int)

performing :: Prop
performing = unsafePerformIO (fail "no" <|> return 'a') -=- 'a'
