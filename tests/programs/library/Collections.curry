-- The modules under Data, with Control.Monad, Control.Applicative and System.Console.GetOpt.
-- flags: --test
-- args: --quiet --tests 200
module Collections where

import Control.Applicative
import Control.Monad
import Data.Either
import Data.Function
import Data.Functor.Compose
import Data.Functor.Const
import Data.Functor.Identity
import Data.List
import Data.Maybe
import Data.Monoid
import System.Console.GetOpt
import Test.Prop

-- Data.List

finding :: Prop
finding = (find (> 'a') "abc", findIndex (> 'c') "abc", elemIndex 'b' "abb", elemIndices 'b' "abb")
  -=- (Just 'b', Nothing, Just 1, [1, 2])

sublists :: [Bool] -> [Bool] -> Prop
sublists xs ys = [xs `isPrefixOf` ys, xs `isSuffixOf` ys, xs `isInfixOf` ys]
  -=- map (xs `elem`) [inits ys, tails ys, concatMap inits (tails ys)]

sets :: Prop
sets = [ nub "abacb", nubBy (<) "cadb", delete 'a' "baa", "abcab" \\ "ba", union "abc" "dbb"
       , unionBy (==) "abc" "ddb", intersect "abca" "ac", intersectBy (<) "abc" "b" ]
  -=- ["abc", "ca", "ba", "cab", "acdbb", "abcd", "aca", "a"]

pieces :: Prop
pieces = [ group "aabca", groupBy (<) "acbab", split (== ',') ",a,", splitOn "ab" "aabbab"
         , inits "ab", tails "ab", transpose ["abc", "", "d", "ef"] ]
  -=- [ ["aa", "b", "c", "a"], ["acb", "ab"], ["", "a", ""], ["a", "b", ""]
      , ["", "a", "ab"], ["ab", "b", ""], ["ade", "bf", "c"] ]

splittingLosesNothing :: [Bool] -> [Bool] -> Prop
splittingLosesNothing separator xs =
  not (null separator) ==> intercalate separator (splitOn separator xs) -=- xs

emptySeparator :: PropIO
emptySeparator = toError (splitOn "" "a")

editing :: Prop
editing =
  [ replace 'x' 1 "abc", replace 'x' 3 "abc", intersperse ',' "abc", init "abc", [last "abc"]
  , insertBy (<=) 'b' "ac", uncurry (++) (partition isDigit "a1b2"), take 5 (cycle "ab") ]
  -=- ["axc", "abc", "a,b,c", "ab", "c", "abc", "12ab", "ababa"]

permutationOrder :: Prop
permutationOrder = (permutations "abc", map (take 3) (take 3 (permutations ['a' ..])))
  -=- (["abc", "bac", "cba", "bca", "cab", "acb"], ["abc", "bac", "cba"])

diagonals :: Prop
diagonals =
  (diagonal ["abc", "", "d", "efg"], take 6 (diagonal [[[x, y] | y <- ['1' ..]] | x <- ['a' ..]]))
  -=- ("abdcefg", ["a1", "a2", "b1", "a3", "b2", "c1"])

sortingIsStable :: [(Ordering, Bool)] -> Prop
sortingIsStable xs = sortBy inOrder xs -=- foldr (insertBy inOrder) [] xs
  where inOrder = (<=) `on` fst

longLists :: Prop
longLists = (sum xs, maximum xs, minimum xs, last (sort xs), product [1 .. 5 :: Int])
    -=- (200010000, 20000, 1, 20000, 120)
  where xs = [20000, 19999 .. 1 :: Int]

ties :: Prop
ties = [pick (compare `on` head) ["a1", "b2", "a3", "b4"] | pick <- [maximumBy, minimumBy]]
  -=- ["b4", "a1"]

scans :: Prop
scans = [ scanl (-) 0 xs, scanl1 (-) xs, scanr (-) 0 xs, scanr1 (-) xs
        , uncurry (:) (mapAccumL step 0 xs), uncurry (:) (mapAccumR step 0 xs)
        , unfoldr (\n -> if n > 2 then Nothing else Just (n, n + 1)) 0 ]
    -=- [[0, -1, -3, -7], [1, -1, -5], [3, -2, 4, 0], [3, -2, 4], [7, 0, 1, 3], [7, 6, 4, 0]
        , [0, 1, 2]]
  where xs = [1, 2, 4 :: Int]
        step total x = (total + x, total)

noElement :: Prop
noElement = failing (last "" ? maximum "" ? minimum "" ? head (cycle "") ? head (init ""))

-- The small modules

options :: Maybe Char -> Prop
options m = ( listToMaybe (maybeToList m), catMaybes [m, Nothing], mapMaybe (const m) "x", isJust m
            , fromMaybe 'x' m )
  -=- (m, maybeToList m, maybeToList m, not (isNothing m), if m == Nothing then 'x' else fromJust m)

alternatives :: Prop
alternatives =
  (partitionEithers es, map isLeft es, map isRight es, fromLeft (head es), fromRight (es !! 1))
    -=- (("ac", [()]), [True, False, True], [False, True, False], 'a', ())
  where es = [Left 'a', Right (), Left 'c']

fixedPoint :: Prop
fixedPoint = fix (\self n -> if n == 0 then 1 else n * self (n - 1)) 5 -=- (120 :: Int)

wrappers :: Prop
wrappers =
  mconcat [((All (n > 2), Any (n > 2)), Sum n, Product n, First (odds n)
           , Last (odds n)) | n <- [2 .. 6]]
    -=- ((All False, Any True), Sum 20, Product 720, First (Just 3), Last (Just 5))
  where odds n = if odd n then Just (n :: Int) else Nothing

functors :: Prop
functors = ( getCompose (Compose [Just succ, Nothing] <*> pure 'a'), getConst (not <$> Const 'a')
           , read (show (Identity 'a' >>= return . succ)), Sum 'a' >>= \c -> pure succ <*> Sum c
           , First (Just 'a') >> First Nothing, liftM2 max (Last (Just 'a')) (pure 'b') )
  -=- ([Just 'b', Nothing], 'a', Identity 'b', Sum 'b', First Nothing :: First (), Last (Just 'b'))

listMonad :: Prop
listMonad = [ filterM (const [True, False]) "ab", replicateM 2 "ab", sequenceA ["a", "bc"]
            , forM "ab" (\c -> [c, 'x']), zipWithM (\a b -> [a, b]) "a" "bc", join [["a"], ["b"]]
            , foldM (\s c -> [c : s, s]) "" "ab", liftA3 three "a" "bc" "d"
            , liftM3 three "a" "b" "cd"
            , (words >=> tails) "a b", (tails <=< words) "a", liftA (: []) "ab" ]
    -=- [ ["ab", "a", "b", ""], ["aa", "ab", "ba", "bb"], ["ab", "ac"], ["ab", "ax", "xb", "xx"]
        , ["a", "b"], ["a", "b"], ["ba", "a", "b", ""], ["abd", "acd"], ["abc", "abd"]
        , ["a", "", "b", ""], ["a", ""], ["a", "b"] ]
  where three a b c = [a, b, c]

firstEffect :: Prop
firstEffect = [ when True stop, when False stop, unless True stop, void (Right 'x'), forever stop
              , forM_ "ab" Left, zipWithM_ (\_ c -> Left c) "x" "b", replicateM_ 0 stop
              , foldM_ (\_ c -> Left c) () "c", sequenceA_ [Right (), stop] ]
    -=- [stop, done, done, done, stop, Left 'a', Left 'b', done, Left 'c', stop]
  where stop = Left '!'
        done = Right ()

unzipping :: Prop
unzipping = mapAndUnzipM (\c -> Just (c, succ c)) "ax" -=- Just ("ax", "by")

-- System.Console.GetOpt

table :: [OptDescr String]
table = [ Option "v" ["verbose"] (NoArg "v") "say more"
        , Option "V?" ["version"] (NoArg "V") ""
        , Option "o" ["out", "output"] (ReqArg ("o=" ++) "FILE") "write FILE\ninstead"
        , Option "l" ["level"] (OptArg (maybe "l" ("l=" ++)) "N") "optimise" ]

spellings :: Prop
spellings = getOpt Permute table (words "a -vVox -o y --out=z --outp w - -l 1 -l2 --lev=3 -- -v")
  -=- (words "v V o=x o=y o=z o=w l l=2 l=3", ["a", "-", "1", "-v"], [])

orders :: Prop
orders =
  [getOpt order table (words "-v a -V -- -v") | order <- [RequireOrder, ReturnInOrder ('@' :)]]
  -=- [(["v"], words "a -V -- -v", []), (words "v @a V @-v", [], [])]

mistakes :: Prop
mistakes = getOpt Permute table (words "-xv --no=1 --verbose=1 --ver -o") -=- (["v"], [],
  [ "option `--verbose' doesn't allow an argument\n"
  , "option `--ver' is ambiguous; could be one of:\n"
      ++ "  -v      --verbose  say more\n  -V, -?  --version  \n"
  , "option `-o' requires an argument FILE\n"
  , "unrecognized option `-x'\n", "unrecognized option `--no=1'\n" ])

usage :: Prop
usage = lines (usageInfo "Usage:" (drop 2 table)) -=-
  [ "Usage:"
  , "  -o FILE  --out=FILE, --output=FILE  write FILE"
  , "                                      instead"
  , "  -l[N]    --level[=N]                optimise" ]
