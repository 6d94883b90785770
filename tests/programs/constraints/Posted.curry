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
