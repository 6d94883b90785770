-- Choices that run in C, and compiled equations.
import Control.Search.SetFunctions

data Nat = Z | S Nat deriving (Eq, Ord, Show)

upTo :: Int -> Int
upTo n | n > 0 = upTo (n - 1) ? n

-- goal: deeperThanTheStack
-- build: together
deeperThanTheStack :: Int
deeperThanTheStack = foldValues (+) 0 (set1 upTo 3000)

bindAll :: [Bool] -> Bool -> Bool
bindAll []       _ = True
bindAll (x : xs) b = x =:= b && bindAll xs b

variables :: Int -> [Bool]
variables n = if n == 0 then [] else _ : variables (n - 1)

-- goal: longerThanTheTrail
-- build: together
longerThanTheTrail :: Int
longerThanTheTrail = count $!! variables 10000
  where count xs = (bindAll xs True && failed ? bindAll xs False ? bindAll xs True)
                     &> length (filter id xs)

-- goal: waitingFirst
-- stderr: suspended
waitingFirst :: Int
waitingFirst = pick unknown where pick x = (x + 1) ? upTo 2

-- goal: sparksOfOneBranch
-- build: together
sparksOfOneBranch :: (Int, Int)
sparksOfOneBranch | (inner x y ? x > 0) & x =:= 1 = (x, y) where x, y free

inner :: Int -> Int -> Bool
inner x y = (x + y == 3) & y =:= 2

-- goal: errorInTheFirst
-- status: 1
-- stderr: first
errorInTheFirst :: Int
errorInTheFirst = pick 1 where pick n = (if upTo n > 0 then error "first" else 0) ? upTo 0

positive :: Int -> Int -> Int
positive n _ | n > 0 = n
positive _ m | m > 5 = 2 * m

-- The failing rule makes a set of its own, so it cannot be left out.
-- goal: refutedInAnArgument
-- build: together
refutedInAnArgument :: [Int]
refutedInAnArgument = sortValues (set1 (0 ?) (positive (upTo 1) (upTo 1)))

-- All four rules evaluate the argument first, so they are tried in order on each of its values.
-- goal: rulesInOrder
-- args: +RTS --slice 1000000
-- order: exact
-- build: together
rulesInOrder :: Int
rulesInOrder = rule (upTo 2)
  where rule n | n > 1 = 10
        rule 1         = 20
        rule n         = 30 + n
        rule n | n < 2 = 40

predecessor :: Nat -> Nat
predecessor n | n =:= S m = m where m free

-- goal: matchOrBind
-- build: together
matchOrBind :: (Nat, Nat)
matchOrBind = (predecessor (S Z), Z) ? (predecessor Z, Z) ? (predecessor (S failed) `seq` Z, S Z)
            ? (predecessor x =:= Z &> (x, x))
  where x free

-- A term that was normal with a variable in it must still be searched for that variable.
-- goal: occursAfterAll
-- build: together
occursAfterAll :: Nat
occursAfterAll | t =:= S (S x) && u =:= t = (x =:= S u ? x =:= u ? x =:= Z) &> u where t, u, x free

-- A term that is ground in one branch is not in the next.
-- goal: groundInOneBranch
-- build: together
groundInOneBranch :: Nat
groundInOneBranch = t `seq` ((x =:= Z && y =:= t) ? (x =:= t) ? (y =:= t && x =:= S Z)) &> y
  where t = S (S x)
        x, y free

-- Each equation would look through the rest of the list, if terms did not remember.
-- goal: linearInAList
-- build: together
-- skip: stress: too large for slices of one step
linearInAList :: Int
linearInAList = count 0 [1 .. 200000 :: Int]
  where count :: Int -> [Int] -> Int
        count n xs | xs =:= [] = n
        count n xs | xs =:= _ : ys && zs =:= ys = (count $! n + 1) zs where ys, zs free
