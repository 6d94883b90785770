-- CLP.FD: the order that each option gives, what propagation finds alone, and the limits.
-- build: together
import CLP.FD
import Control.Search.SetFunctions
import Control.Search.Unsafe (allValues)
import Data.List (nub, sort)

pair :: [Option] -> [[Int]]
pair options = solveFDAll options [x, y] (x /=# 2)
  where x = head (domain 1 4)
        y = head (domain 0 1)

-- goal: selections
selections :: IO ()
selections = do
  mapM_ (print . take 3 . pair) [[], [FirstFail], [Min], [Max], [Down], [Enum, Down], [Bisect], [Down, Up]]
  let [a, b, c] = take 3 (domain 0 1)
  mapM_ (\it -> print (take 2 (solveFDAll [it] [a, b, c] (b + c <=# 2 /\ b - c <=# 1 /\ c <=# 5 + a))))
    [FirstFail, FirstFailConstrained]

-- goal: chance
chance :: IO ()
chance = mapM_ (print . varies) [RandomVariable, RandomValue]
  where varies option = let orders = [solveFDAll [option seed] (take 4 (domain 1 2)) true | seed <- [1 .. 9]]
                        in (length (nub orders) > 3, map length (nub (map sort orders)))

-- goal: assumptions
assumptions :: IO ()
assumptions = mapM_ (print . allValues . choices) [Step, Enum, Bisect]
  where choices option = solveFD [option, Assumptions n] (take 1 (domain 1 4)) true `seq` n where n free

-- The first solution, and the choices that it took.
effort :: [FDExpr] -> FDConstr -> [([Int], Int)]
effort xs constraint = take 1 (allValues (normalForm (solveFD [Assumptions n] xs constraint, n)))
  where n free

-- goal: propagation
propagation :: IO ()
propagation = do
  let [a, b] = take 2 (domain 1 2)
      [c, d] = take 2 (domain 1 3)
      [x, y] = take 2 (domain 0 (10 ^ 12))
  print (effort [c] (allDifferent [a, b, c]), effort [c] (allDifferent [a + 1, b + 1, c]))
  print (solveFDAll [] (take 1 (domain 1 9)) (allDifferent (take 31 (domain 1 30))))
  print (effort [c, d] (count 3 [a, c, d] Geq 2), effort [x] (x <=# 3 /\ allC (x /=#) [1, 2, 0]))
  print (effort [x] (x * x =# 10 * fd (10 ^ 21)), effort [x, y] (x * y =# 13 /\ x ># 1 /\ y <# 2))
  print (solveFDAll [] [x, y] (2 * x + 4 * y =# 1000000000001), solveFDAll [] (take 1 (domain 2 1)) true)

-- goal: wide
wide :: IO ()
wide = do
  let xs@[x, y, z] = take 3 (domain 0 (9 * 10 ^ 18))
  print (solveFDAll [] xs (sum xs Equ (fd (27 * 10 ^ 18 - 1))))
  print (solveFDOne [] xs (allDifferent xs /\ x /=# 1 /\ y /=# 1 /\ z /=# 3))
  print (solveFDAll [] (take 1 huge) (head huge <# 2))
  print (let v free in solveFDOne [Maximize v] [x] (fd v =# x + 1 /\ 3 * x <=# fd (10 ^ 15)))
  where huge = domain 0 (10 ^ 30)

-- goal: optimum
optimum :: ([Int], Int)
optimum = (solveFD [Maximize v] [x, y] (x + y <=# 7 /\ x <# y /\ fd v =# x * y), v)
  where [x, y] = take 2 (domain 0 9)
        v free

-- goal: inSets
inSets :: [[Int]]
inSets = sortValues (set3 solveFD [] [x, y] (x + y =# (2 ? 3) /\ x <# y))
  where [x, y] = take 2 (domain 0 3)

-- goal: lazily
lazily :: [[Int]]
lazily = take 2 (solveFDAll [] (take 2 (domain 0 (10 ^ 18))) true)

-- goal: besideEndlessPropagation
-- args: +RTS --search fair --first 1
besideEndlessPropagation :: [Int]
besideEndlessPropagation = solveFD [] [x] (x <# y /\ y <# x) ? [1]
  where [x, y] = take 2 (domain 0 (10 ^ 17))

-- goal: shown
shown :: IO ()
shown = print (head (domain 1 9) * (2 - fd (-3)), [FirstFail, RandomValue 3])

-- goal: unlimited
-- status: 1
-- stderr: cannot label a variable that has no domain within
unlimited :: [Int]
unlimited = solveFD [] (take 1 (domain 0 (10 ^ 30))) true

-- goal: beyond
-- status: 1
-- stderr: cannot have a value beyond
beyond :: [Int]
beyond = solveFD [] [] (fd unknown =# fd (2 ^ 70))
