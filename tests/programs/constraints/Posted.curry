-- CLPFD: constraints on free variables, among Curry's own unification, choices and sets.
-- build: together
import CLPFD
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import Prelude hiding (solve)

-- goal: boundWithoutLabelling
boundWithoutLabelling :: (Int, Int, Int)
boundWithoutLabelling | domain [x] 1 5 & x ># 4 & y =# x *# 2 +# 1 = (x, y, y + 1) where x, y free

-- goal: violatedLater
violatedLater :: Int
violatedLater | domain [x] 1 3 & x /=# 2 & x =:= (0 ? 2 ? 3) = x where x free

-- goal: aliased
aliased :: Int
aliased | domain [x] 1 4 & domain [y] 3 9 & x =:= y & indomain x = y where x, y free

-- goal: resultOfOperation
resultOfOperation :: (Int, Int)
resultOfOperation | domain [x] 0 9 & x +# x =:= 6 & c =:= x *# x = (x, c) where x, c free

-- goal: leftOpen
leftOpen :: Int
leftOpen | domain [x, y] 1 3 & x <# y & indomain x = x where x, y free

-- goal: cheapest
cheapest :: ([Int], Int)
cheapest | domain xs 0 5 & sum xs (>=#) 4 & labeling [Minimize cost] xs = (xs, cost)
  where xs   = [unknown, unknown]
        cost = 3 *# head xs +# 2 *# (xs !! 1)

-- goal: reified
reified :: Int
reified | domain [x] 0 9 & solve (x #<# 2 #\/# x #># 8) & solve (neg (x #=# 0)) & indomain x = x
  where x free

ordered :: Int -> [Int]
ordered n | domain [x, y] 1 n & x <# y & labeling [] [x, y] = [x, y] where x, y free

-- goal: inSets
inSets :: [[Int]]
inSets = sortValues (set1 ordered 3)

-- goal: postedOutside
-- args: +RTS --search dfs
postedOutside :: [Int]
postedOutside | domain [x] 1 3 & x /=# 2 = allValues (indomain x &> x) where x free

-- goal: interleaved
-- args: +RTS --slice 3
interleaved :: Int
interleaved = length (allValues placed)
  where placed | domain qs 1 4 & safe qs & all indomain qs = qs where qs = map (\_ -> unknown) "four"
        safe []       = True
        safe (q : qs) = and [q /=# r & q /=# r +# d & q /=# r -# d | (d, r) <- zip [1 ..] qs] & safe qs

-- goal: unsatisfiable
-- status: 2
unsatisfiable :: ()
unsatisfiable | domain xs 1 2 & allDifferent xs = () where xs = [unknown, unknown, unknown]

-- goal: noDomain
-- status: 1
-- stderr: cannot label a variable that has no domain
noDomain :: Int
noDomain | x ># 0 & indomain x = x where x free

-- goal: aliasedAfterFork
-- status: 2
aliasedAfterFork :: String
aliasedAfterFork | domain [x] 1 3 && domain [y] 5 7 && anyOf [True, False] && x =:= y = "both"
  where x, y free

-- goal: aliasedWithinConstraint
aliasedWithinConstraint :: Int
aliasedWithinConstraint = (x <# y && x =:= y &> 1) ? (x /=# y && x =:= y &> 2)
                        ? (allDifferent [x, y] && x =:= y &> 3) ? (x +# y +# 1 =:= y &> x + 0)
  where x, y free

digit :: Int -> Int
digit n | domain [v] 1 n = v where v free

-- goal: keptOutOfSet
keptOutOfSet :: Int
keptOutOfSet | x =:= (2 ? 7) = x where x = selectValue (set1 digit 3)

-- goal: keptInCopy
keptInCopy :: [Int]
keptInCopy | domain [x] 1 3 = allValues (x =:= anyOf [0 .. 5] &> x) where x free

-- goal: copyMeetsOriginal
copyMeetsOriginal :: [Int]
copyMeetsOriginal | domain [x, y] 1 3 && x <# y = case head (allValues (x, y)) of
    (u, v) -> y =# u && labeling [] [x, v] &> [x, y, u, v]
  where x, y free

-- goal: keptFromWorkers
-- args: +RTS --jobs 2
-- skip: stress: long enough to be divided
-- skip: emulated windows: it needs processes
keptFromWorkers :: Int
keptFromWorkers = length (allValues (x =:= anyOf [0 .. 9] &> x))
  where x = anyOf (sortValuesBy (\_ _ -> True) (set0 slowDigit))
        slowDigit = let n = anyOf [1 .. 8] in length [1 .. 300000 * n] `seq` digit n

-- goal: excludedBranch
excludedBranch :: Int
excludedBranch | domain [x] 1 3 && (x =:= anyOf [0 .. 3] ? zero x) = 6 `div` x
  where x free
        zero :: Int -> Bool
        zero 0 = error "0 is outside the domain"

-- goal: inFunctionalPattern
inFunctionalPattern :: Int
inFunctionalPattern = pick [7, 0, 2, 3]
  where pick (_ ++ [digit 3] ++ rest) = length rest

-- The last posting is the first that cannot hold, and it takes more than a posting's share to see so.
tooTight :: Int -> Bool
tooTight n = domain xs 1 (3 * n) && and (zipWith (<#) xs (tail xs)) && xs !! n <# head xs
  where xs = map (\_ -> unknown) [0 .. n]

-- goal: nothingGetsThrough
-- args: +RTS --search dfs
nothingGetsThrough :: Int
nothingGetsThrough = (tooTight n &> (error "an error")) ? (tooTight n &> length [n ..]) ? (tooTight n &> 0) ? n
  where n = 2 ? 150

-- goal: effects
effects :: IO ()
effects = do
    attempt (doSolve (domain [x] 1 3 && x =:= 5) >> putStrLn ("x is " ++ show x))
    attempt (doSolve (tooTight 150) >> putStrLn "posted")
    doSolve (domain [x] 1 3)
    attempt (doSolve (x ># 2 && failed))
    print (allValues (indomain x &> x))
  where x free
        attempt action = action `catch` \_ -> putStrLn "rejected"

-- The other side posts between two choices of the labelling.
-- goal: postedMeanwhile
postedMeanwhile :: [Int]
postedMeanwhile | domain [x, y] 1 3 & (go > (0 :: Int) && x +# y =# 4) & (go =:= 1 && labeling [] [x, y]) = [x, y]
  where x, y, go free

-- goal: longPath
-- args: +RTS --first 1
-- skip: stress: too large for slices of one step
longPath :: Int
longPath | domain xs 1 3 & and (zipWith (/=#) xs (tail xs)) & labeling [] xs = length (filter (<= 3) xs)
  where xs = map (\_ -> unknown) [1 .. 1000 :: Int]

-- goal: labelledArgument
labelledArgument :: (Int, Bool)
labelledArgument | domain [x] 1 3 && x /=# 2 && found = (x, found)
  where x free
        found = notEmpty (set1 indomain x)
