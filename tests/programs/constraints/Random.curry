-- Seeded random models against brute force, through both interfaces and under every option.
-- build: together
import qualified CLP.FD as FD
import qualified CLPFD as Old
import Control.Monad (filterM)
import Control.Search.SetFunctions (selectValue, set1, sortValues)
import Control.Search.Unsafe (allValues, isFail, someValue)
import Data.IORef
import Data.List (maximum, minimum, nub, sort, sortBy, sum)
import System.Environment (getArgs)

data Term = Var Int | Number Int | Apply Int Term Term
  deriving Show

-- Relations and connectives are numbered.
data Rule
  = Relate Int Term Term | Differ [Term] | Count Term [Term] Int Term | Weigh [Int] [Term] Int Term
  | Join Int Rule Rule
  deriving Show

-- The bounds of the variables, the rules, a cost, and how many of the variables are labelled.
data Model = Model [(Int, Int)] [Rule] Term Int
  deriving Show

-- The number below a limit that a seed and a place give.
roll :: Int -> Int -> Int -> Int
roll seed place limit = (mixed (mixed seed + place) `div` 7) `mod` limit
  where mixed n = ((n + 12345) * (n + 678901) * 48271 + n) `mod` 2147483647

part :: Int -> Int -> Int
part seed place = roll seed (place + 100) 100000000

-- Some models lie far from zero, and some have coefficients beyond 64 bits.
model :: Bool -> Int -> Model
model joins seed = Model bounds rules (term 2 (part seed 9)) (size - roll seed 3 2)
  where
    size   = 3 + roll seed 0 2
    shift  = [0, 0, 0, 0, 62, -4000000000, 9000000000000000000] !! roll seed 1 7
    scale  = [1, 1, 1, 10 ^ (20 :: Int)] !! roll seed 4 4
    bounds = [ (low, low + 1 + roll seed (20 + i) 4) | i <- [1 .. size]
                                                     , let low = shift + roll seed (10 + i) 4 - 2 ]
    rules  = [rule joins (part seed i) | i <- [0 .. roll seed 2 3]]
    near s = Apply 1 (Var (roll s 5 size)) (Number shift)
    term depth s = case roll s 0 (if depth == (0 :: Int) then 3 else 6) of
      0 -> Number (roll s 1 7 - 2)
      k | k < 3     -> near s
        | otherwise -> Apply (k - 3) (term (depth - 1) (part s 1)) (term (depth - 1) (part s 2))
    terms s = [term (roll s i 4 `div` 3) (part s i) | i <- [0 .. 1 + roll s 9 3]]
    rule mayJoin s = case roll s 0 (if mayJoin then 9 else 6) of
      0 -> Differ [Var i | i <- [0 .. size - 1]]
      1 -> Differ (terms s)
      2 -> Count (term 0 (part s 7)) (terms s) (roll s 1 6) (term 0 (part s 8))
      3 -> Weigh [scale * (roll s (10 + i) 9 - 4) | i <- [1 .. length (terms s)]] (terms s)
                 (roll s 1 6) (Apply 2 (Number scale) (term 1 (part s 8)))
      k | k < 6     -> relation s
        | otherwise -> Join (roll s 1 5) (relation (part s 1)) (Join (roll s 2 5) (relation (part s 2)) (relation s))
    relation s = Relate (roll s 1 6) (term 2 (part s 3)) (term 1 (part s 4))

evaluate :: [a] -> (Int -> a) -> [a -> a -> a] -> Term -> a
evaluate xs number operations t = case t of
  Var i       -> xs !! i
  Number n    -> number n
  Apply k a b -> (operations !! k) (evaluate xs number operations a) (evaluate xs number operations b)

valueOf :: [Int] -> Term -> Int
valueOf xs = evaluate xs id [(+), (-), (*)]

holds :: [Int] -> Rule -> Bool
holds xs rule = case rule of
    Relate r a b    -> related r (value a) (value b)
    Differ ts       -> nub (map value ts) == map value ts
    Count v ts r n  -> related r (length (filter (== value v) (map value ts))) (value n)
    Weigh cs ts r n -> related r (sum (zipWith (*) cs (map value ts))) (value n)
    Join k a b      -> ([(&&), (||), (<=), (==), \p _ -> not p] !! k) (holds xs a) (holds xs b)
  where value = valueOf xs
        related r = [(==), (/=), (<), (<=), (>), (>=)] !! r

bruteForce :: Model -> [[Int]]
bruteForce (Model bounds rules _ _) =
  [xs | xs <- mapM (\(low, high) -> [low .. high]) bounds, all (holds xs) rules]

-- The goal is given the variable that is the cost.
new :: Model -> (Int -> [FD.Option]) -> ([Int], Int)
new (Model bounds rules cost labelled) options =
    (FD.solveFD (options c) (take labelled xs) (FD.allC stated rules FD./\ FD.fd c FD.=# expr cost), c)
  where
    c free
    xs = [head (FD.domain low high) | (low, high) <- bounds]
    expr = evaluate xs FD.fd [(+), (-), (*)]
    relation r = [FD.Equ, FD.Neq, FD.Lt, FD.Leq, FD.Gt, FD.Geq] !! r
    stated rule = case rule of
      Relate r a b    -> FD.sum [expr a] (relation r) (expr b)
      Differ ts       -> FD.allDifferent (map expr ts)
      Count v ts r n  -> FD.count (expr v) (map expr ts) (relation r) (expr n)
      Weigh cs ts r n -> FD.scalarProduct (map FD.fd cs) (map expr ts) (relation r) (expr n)

old :: Model -> ([Int] -> Int -> Bool) -> ([Int], Int)
old (Model bounds rules cost _) search =
    (all (posted xs) rules & and (zipWith within xs bounds) & search xs c) &> (xs, c)
  where
    xs = map (\_ -> unknown) bounds
    c  = oldTerm xs cost

within :: Int -> (Int, Int) -> Bool
within x (low, high) = Old.domain [x] low high

oldTerm :: [Int] -> Term -> Int
oldTerm xs = evaluate xs id [(Old.+#), (Old.-#), (Old.*#)]

posted :: [Int] -> Rule -> Bool
posted xs rule = case rule of
    Differ ts       -> Old.allDifferent (map expr ts)
    Count v ts r n  -> Old.count (expr v) (map expr ts) (relation r) (expr n)
    Weigh cs ts r n -> Old.scalarProduct cs (map expr ts) (relation r) (expr n)
    _               -> Old.solve (reified rule)
  where
    expr = oldTerm xs
    relation r = [(Old.=#), (Old./=#), (Old.<#), (Old.<=#), (Old.>#), (Old.>=#)] !! r
    reified (Relate r a b) =
      ([(Old.#=#), (Old.#/=#), (Old.#<#), (Old.#<=#), (Old.#>#), (Old.#>=#)] !! r) (expr a) (expr b)
    reified (Join k a b) =
      ([(Old.#/\#), (Old.#\/#), (Old.#=>#), (Old.#<=>#), \p _ -> Old.neg p] !! k) (reified a) (reified b)

agreesNew :: Int -> Model -> Bool
agreesNew seed it@(Model _ _ cost labelled) =
    sort (allValues (fst (new it (const options)))) == nub (map (take labelled) solutions)
      && optimum FD.Minimize minimum && optimum FD.Maximize maximum
  where
    solutions = bruteForce it
    options =
      [ [FD.LeftMost, FD.FirstFail, FD.FirstFailConstrained, FD.Min, FD.Max, FD.RandomVariable seed]
          !! roll seed 50 6
      , [FD.Step, FD.Enum, FD.Bisect, FD.RandomValue seed] !! roll seed 51 4
      , [FD.Up, FD.Down] !! roll seed 52 2 ]
    optimum goal best = case allValues (normalForm (new it (\c -> goal c : options))) of
      []        -> null solutions
      [(xs, c)] -> c == best (map (`valueOf` cost) solutions)
                     && (xs, c) `elem` [(take labelled s, valueOf s cost) | s <- solutions]
      _         -> False

-- By labelling, in one go or a variable at a time, and by Curry's own choices.
agreesOld :: Model -> Bool
agreesOld it@(Model bounds _ cost _) =
    all (\search -> sort (allValues (old it search)) == expected)
      [ \xs _ -> Old.labeling [Old.FirstFail] xs, \xs _ -> all Old.indomain xs
      , \xs _ -> and (zipWith (\x (low, high) -> x =:= anyOf [low - 1 .. high]) xs bounds) ]
      && map snd (allValues (old it (\xs c -> Old.labeling [Old.Minimize c] xs)))
           == take 1 (sort (map snd expected))
  where expected = [(xs, valueOf xs cost) | xs <- bruteForce it]

-- What a program does to the variables of a model, in any order.
data Move
  = Post Rule | Alias Int Int | Guess Int | Label Int | Equate Int Term | Twin Int | Either Move Move
  | Copy | ThroughSet
  deriving Show

movesOf :: Int -> Model -> [Move]
movesOf seed (Model bounds rules _ _) =
    map snd (sortBy (\a b -> fst a <= fst b) (zip [roll seed (200 + i) 99 | i <- [0 ..]] moves))
  where
    moves    = map Post rules ++ [move (part seed (30 + i)) | i <- [0 .. 1 + roll seed 60 3]]
    someOf s i = roll s i (length bounds)
    move s   = case roll s 0 9 of
      6 -> Either (simple (part s 1)) (Post (head rules))
      7 -> Copy
      8 -> ThroughSet
      _ -> simple s
    simple s = case roll s 3 8 of
      0 -> Alias (someOf s 1) (someOf s 2)
      1 -> Equate (someOf s 1) (Apply 0 (Var (someOf s 2)) (Number (roll s 4 3 - 1)))
      2 -> Guess (someOf s 1)
      3 -> Guess (someOf s 2)
      4 -> Label (someOf s 1)
      _ -> Twin (someOf s 1)

-- In how many ways the moves allow the values.
ways :: [Int] -> Move -> Int
ways xs move = case move of
  Post rule  -> fromEnum (holds xs rule)
  Alias i j  -> fromEnum (xs !! i == xs !! j)
  Equate i t -> fromEnum (xs !! i == valueOf xs t)
  Either a b -> ways xs a + ways xs b
  _          -> 1

-- Gives the variables to go on with.
play :: [(Int, Int)] -> [Int] -> Move -> [Int]
play bounds xs move = case move of
  Post rule  -> posted xs rule &> xs
  Alias i j  -> xs !! i =:= xs !! j &> xs
  Equate i t -> oldTerm xs t =:= xs !! i &> xs
  Guess i    -> guess (xs !! i) (bounds !! i) &> xs
  Label i    -> Old.indomain (xs !! i) &> xs
  Twin i     -> let twin free in within twin (bounds !! i) && twin =:= xs !! i &> xs
  Either a b -> play bounds xs a ? play bounds xs b
  Copy       -> someValue xs
  ThroughSet -> selectValue (set1 someValue xs)

guess :: Int -> (Int, Int) -> Bool
guess x (low, high) = x =:= anyOf [low - 1 .. high + 1]

-- A side that waits for the values raises an error if it sees some that break a rule.
played :: Int -> Model -> [Int]
played seed it@(Model bounds rules _ _) =
    and (zipWith within first bounds) &> normalForm xs `seq` (watch & finish) &> xs
  where
    first  = map (\_ -> unknown) bounds
    xs     = foldl (\ys move -> normalForm ys `seq` play bounds ys move) first (movesOf seed it)
    watch  = (all . holds $## xs) rules || error ("a side saw " ++ show xs)
    finish = case roll seed 61 3 of
      0 -> Old.labeling [Old.FirstFail] xs
      1 -> all Old.indomain (reverse xs)
      _ -> and (zipWith guess xs bounds)

-- In a search of either kind, and as an action, whose effect must come just if there is one solution.
agreesMixed :: Int -> Model -> IO Bool
agreesMixed seed it@(Model bounds _ _ _) = do
    seen <- newIORef []
    (played seed it `seq` modifyIORef seen (() :)) `catch` \_ -> return ()
    effects <- readIORef seen
    return (sort found == expected && length effects == fromEnum (length expected == 1))
  where
    found    = if even seed then allValues (played seed it) else sortValues (set1 (played seed) it)
    expected = [ xs | xs <- mapM (\(low, high) -> [low .. high]) bounds
                    , _ <- [1 .. foldr ((*) . ways xs) 1 (movesOf seed it)] ]

report :: Bool -> Int -> (Int -> Model -> Bool) -> IO ()
report joins count agrees = do
  let models = [(seed, model joins seed) | seed <- [1 .. count]]
      sizes  = map (length . bruteForce . snd) models
  mapM_ print (take 3 [it | it <- models, not (uncurry agrees it)])
  putStrLn (show (length (filter (> 0) sizes)) ++ " of " ++ show count ++ " have solutions")

-- goal: main
-- skip: stress: too large for slices of one step
-- skip: emulated: too long a run
main :: IO ()
main = report False 1500 agreesNew >> report True 300 (const agreesOld)

-- goal: few
-- skip: stress: too large for slices of one step
few :: IO ()
few = report False 100 agreesNew >> report True 20 (const agreesOld)

mixed :: Int -> Int -> IO ()
mixed first count = do
  wrong <- filterM (\seed -> not <$> agreesMixed seed (model True seed)) seeds
  mapM_ (\seed -> print (seed, model True seed, movesOf seed (model True seed))) (take 3 wrong)
  putStrLn (show (length [() | seed <- seeds, not (isFail (played seed (model True seed)))])
              ++ " of " ++ show count ++ " have solutions")
 where seeds = take count [first ..]

-- The arguments are the first seed and the number of seeds.
-- goal: mixedIn
-- args: 1 300
-- skip: stress: too large for slices of one step
-- skip: emulated: too long a run
-- goal: mixedIn
-- args: 301 100 +RTS --slice 300
-- skip: stress: too large for slices of one step
-- goal: mixedIn
-- args: 401 60 +RTS --slice 7
-- skip: stress: too large for slices of one step
-- goal: mixedIn
-- args: 461 20 +RTS --slice 1
-- skip: stress: too large for slices of one step
mixedIn :: IO ()
mixedIn = getArgs >>= \arguments -> mixed (read (head arguments)) (read (arguments !! 1))
