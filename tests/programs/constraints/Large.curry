-- Models large enough for states of many pages, long sums and products, and long lists of holes.
-- build: together
-- skip: stress: too large for slices of one step
import CLP.FD
import qualified CLPFD as Old
import Control.Search.Unsafe (allValues)
import Data.List (product, sort, sortBy)
import qualified Data.List as List

-- The number below a limit that a seed and a place give.
roll :: Int -> Int -> Int -> Int
roll seed place limit = (mixed (mixed seed + place) `div` 7) `mod` limit
  where mixed n = ((n + 24680) * (n + 135791) * 48271 + n) `mod` 2147483647

relations :: [(FDRel, Int -> Int -> Bool)]
relations = [(Equ, (==)), (Neq, (/=)), (Lt, (<)), (Leq, (<=)), (Gt, (>)), (Geq, (>=))]

-- All but four of up to 700 variables are fixed by equations, so that brute force can follow. Two
-- long sums or counts relate them to what they give at one point. Returns whether both ways find
-- the same solutions, and how many there are.
longSums :: Int -> (Bool, Int)
longSums seed =
    (sort (solveFDAll options xs (pinned /\ allC fst rules)) == expected, length expected)
  where
    size     = [65, 66, 97, 130, 513, 700] !! roll seed 0 6
    loose    = [roll seed i size | i <- [1 .. 4]]
    point    = [roll seed (100 + i) 4 - 1 | i <- [1 .. size]]
    xs       = take size (domain (-1) 2)
    pinned   = andC [x =# fd v | (i, x, v) <- zip3 [0 ..] xs point, i `notElem` loose]
    options  = [[LeftMost, FirstFail, Min] !! roll seed 5 3, [Up, Down] !! roll seed 6 2]
    rules    = map (rule . (+ 1000 * seed)) [1, 2]
    expected = [ vs | vs <- sequence [ if i `elem` loose then [-1 .. 2] else [v]
                                     | (i, v) <- zip [0 ..] point ]
                    , all (\(_, holds) -> holds vs) rules ]
    rule s =
      let (relation, related) = relations !! roll s 0 6
          weights             = [roll s (10 + i) 7 - 3 | i <- [1 .. size]]
          weighed             = List.sum . zipWith (*) weights
          ones                = length . filter (== 1)
          by measure posted   = let bound = measure point + roll s 1 3 - 1
                                in (posted relation (fd bound), \vs -> measure vs `related` bound)
      in if roll s 2 3 == 0 then by ones (count 1 xs)
                            else by weighed (scalarProduct (map fd weights) xs)

-- goal: sums
sums :: IO ()
sums = do
  let results = map longSums [1 .. 40]
      flags n = take n (domain 0 1)
      ways xs constraint = length (solveFDAll [] xs (constraint xs))
  print (all fst results, length (filter ((> 0) . snd) results))
  print (ways (flags 100) (\xs -> sum xs Equ 2), ways (flags 100) (\xs -> count 0 xs Leq 2))
  print (ways (flags 600) (\xs -> sum xs Leq 1 /\ sum (drop 40 xs) Neq 1))

-- Without constraints, the variable that is selected last is the one that changes first.
-- goal: selections
selections :: IO ()
selections = print [agrees FirstFail width, agrees Min fst, agrees Max (negate . snd)]
  where
    bounds = [(low, low + 1 + roll 2 i 50) | i <- [1 .. 3000], let low = roll 1 i 50]
    xs     = [head (domain low high) | (low, high) <- bounds]
    width (low, high) = high - low
    agrees :: Option -> ((Int, Int) -> Int) -> Bool
    agrees option rank = case solveFDAll [option, Enum] xs true of
      one : two : _ ->
        [i | (i, a, b) <- zip3 [0 ..] one two, a /= b]
          == take 1 (map snd (sortBy (>=) (zip (map rank bounds) [0 :: Int ..])))

-- goal: holes
holes :: IO ()
holes = do
  let missing   = [roll 3 i 5000 | i <- [1 .. 9000]]
      [x, y]    = take 2 (domain 0 5000)
      left      = [v | [v] <- solveFDAll [] [x] (allC (\v -> x /=# fd v) missing)]
      spread    = take 5 (domain 0 100000)
  print (left == filter (`notElem` missing) [0 .. 5000], length left)
  print (solveFDAll [Down] [x] (allC (\v -> x /=# fd v) missing) == map (: []) (reverse left))
  -- With its holes, x has fewer values than y.
  print (take 2 (solveFDAll [FirstFail] [y, x] (y <# 1000 /\ allC (\v -> x /=# fd v) missing)))
  print (length (solveFDAll [RandomValue 1] spread (allDifferent spread /\ sum spread Leq 13)))

-- goal: products
products :: IO ()
products = do
  let signs  = take 40 (domain (-1) 1)
      digits = take 40 (domain 1 9)
  print (length (solveFDAll [] signs (product signs =# -1 /\ sum signs Geq 34)))
  print (length (solveFDAll [] digits (product digits =# 12)))

-- goal: wideValues
wideValues :: IO ()
wideValues = do
  let [x, y] = take 2 (domain 0 (10 ^ 15))
      cost free
  print (map (\way -> solveFDAll [Enum, way] [x] (x =# fd (3 * 10 ^ 14) * y)) [Up, Down])
  print (solveFDOne [Enum, Minimize cost] [x] (fd cost =# (x - 5) * (x - 5) /\ x <# fd (10 ^ 9)))

-- Either at most one of 70 flags is set, or all are.
-- goal: reifiedSum
reifiedSum :: IO ()
reifiedSum = print (length (allValues labelled))
  where
    flags    = map (\_ -> unknown) [1 .. 70 :: Int]
    total    = foldr1 (Old.+#) flags
    labelled = Old.domain flags 0 1 & Old.solve (total Old.#<=# 1 Old.#\/# total Old.#=# 70)
                 & Old.labeling [] flags
