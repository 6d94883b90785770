-- Strict unification, and the lazy matching of functional patterns.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions

data Nat = Z | S Nat

data Tree = Leaf | Node Tree Tree

loop :: a
loop = loop

-- goal: bindsWithoutEnumerating
bindsWithoutEnumerating :: (Nat, Nat)
bindsWithoutEnumerating = x =:= y &> (x, y) where x, y free

-- goal: withItself
withItself :: Nat
withItself = x =:= x &> x where x free

-- goal: chain
chain :: [Int]
chain = (x =:= y && z =:= y && x =:= z && y =:= 1) &> [x, y, z] where x, y, z free

-- goal: bothWays
bothWays :: (Tree, Tree, Tree)
bothWays = Node x (Node z Leaf) =:= Node y y &> (x, y, z) where x, y, z free

-- goal: literals
literals :: (Int, Int, Float, Char, String)
literals = (t =:= (2 ^ 32, 10 ^ 20, 2.5, 'x', "ab") && t =:= u) &> t
  where t free
        u = (4294967296, 100000000000000000000, 5 / 2, 'x', "a" ++ "b")

-- goal: clashes
-- status: 2
-- stderr: no value
clashes :: Bool
clashes = Z =:= S Z ? 1 =:= (2 :: Int) ? 'a' =:= 'b' ? 0.5 =:= (1.5 :: Float)
        ? 10 ^ 20 =:= (10 ^ 20 + 1 :: Int) ? 10 ^ 20 =:= (1 :: Int) ? (x, x) =:= (Z, S Z)
  where x free

-- goal: occursCheck
-- status: 2
-- stderr: no value
occursCheck :: Bool
occursCheck = x =:= S x ? S (S x) =:= x ? (x, y) =:= (S y, S x) ? (x =:= y && y =:= S (id x))
            ? t =:= Node Leaf (Node t Leaf) ? (x, S x) =:= (y, y)
  where x, y, t free

-- goal: occursOnlyBeforeEvaluation
occursOnlyBeforeEvaluation :: Nat
occursOnlyBeforeEvaluation = x =:= S (const Z x) &> x where x free

-- goal: boundWhileEvaluatingOtherSide
boundWhileEvaluatingOtherSide :: [Bool]
boundWhileEvaluatingOtherSide = xs =:= [xs =:= [True]] &> xs where xs free

-- goal: noFixedPoint
-- status: 2
-- stderr: no value
noFixedPoint :: Bool
noFixedPoint = x =:= not x where x free

-- goal: isStrict
-- status: 2
-- stderr: no value
isStrict :: Bool
isStrict = x =:= S failed ? [failed] =:= [y :: Bool] where x, y free

-- goal: choiceInTerm
choiceInTerm :: (Maybe Int, Maybe Int)
choiceInTerm = x =:= Just (1 ? 2) &> (x, x) where x free

-- goal: choiceOfVariables
choiceOfVariables :: (Int, Int)
choiceOfVariables = (x ? y) =:= 1 &> (x, y) where x, y free

final :: Data a => [a] -> a
final (_ ++ [x]) = x

-- goal: lazyPattern
lazyPattern :: Int
lazyPattern = final [failed, loop, 3]

-- goal: patternLeavesChoicesAlone
patternLeavesChoicesAlone :: Int
patternLeavesChoicesAlone = final [1 ? 2, 3 ? 4]

-- goal: patternVariableIsShared
patternVariableIsShared :: Int
patternVariableIsShared = twice [0, 1 ? 2] where twice (_ ++ [x]) = x + x

-- goal: patternOnEndlessList
-- args: +RTS --first 1
patternOnEndlessList :: Int
patternOnEndlessList = after [1 ..] where after (_ ++ 6 : x : _) = x

-- goal: patternOnVariable
-- args: +RTS --first 2 --search dfs
patternOnVariable :: [Bool]
patternOnVariable = final xs &> xs where xs free

pair :: a -> (a, a)
pair x = (x, x)

same :: Data a => (a, a) -> a
same (pair x) = x

-- goal: nonLinearThroughFunction
nonLinearThroughFunction :: Int
nonLinearThroughFunction = same (1, 1) ? same (2, 3)

-- goal: nonLinearIsStrict
-- status: 2
-- stderr: no value
nonLinearIsStrict :: Int
nonLinearIsStrict = same (Just failed, Just (failed :: Int)) `seq` 1

-- goal: nonLinearWithChoices
nonLinearWithChoices :: Int
nonLinearWithChoices = same (1 ? 2, 2 ? 3)

-- goal: nonLinearBinds
nonLinearBinds :: (Nat, Nat)
nonLinearBinds = same (x, S y) `seq` (x, y) where x, y free

-- goal: nonLinearOnVariables
nonLinearOnVariables :: (Nat, Nat, Nat)
nonLinearOnVariables = (same (x, y), x, y) where x, y free

-- goal: nonLinearOccursCheck
-- status: 2
-- stderr: no value
nonLinearOccursCheck :: Nat
nonLinearOccursCheck = same (x, S x) where x free

-- goal: repeatedVariable
repeatedVariable :: Int
repeatedVariable = duplicate [1, 2, 3, 2, 1] where duplicate (_ ++ x : _ ++ x : _) = x

-- goal: repeatedAcrossArguments
repeatedAcrossArguments :: Char
repeatedAcrossArguments = find 2 [(1, failed), (2, 'b'), (3, loop)]
  where find :: Int -> [(Int, Char)] -> Char
        find key (_ ++ (key, value) : _) = value

-- goal: palindromes
-- args: +RTS --first 1
palindromes :: String
palindromes = firstHalf ("abba" ? "abab" ? "aba") where firstHalf (xs ++ reverse xs) = xs

-- goal: choiceInPattern
choiceInPattern :: Int
choiceInPattern = side (1, 2) where side ((x, _) ? (_, x)) = x

-- goal: lazyOperators
lazyOperators :: (Bool, Bool)
lazyOperators = (x =:<= (failed :: Int), Just y =:<<= Just (loop :: Int)) where x, y free

-- goal: notANumber
notANumber :: (Bool, [Bool])
notANumber = (x =:= nan && x =:= nan, sortValues (set1 (=:= nan) y))
  where x, y free
        nan = 0 / 0 :: Float

-- goal: refutedByItsOwnTerm
refutedByItsOwnTerm :: Bool
refutedByItsOwnTerm = isEmpty (set0 (let xs free in ones xs =:= xs))
  where ones ys = (1 :: Int) : case ys of [] -> ones []

-- Calls that are sides of an equation are evaluated in place: the left first, and only to a root.
-- goal: callsAsSides
callsAsSides :: (Nat, Nat, [Nat])
callsAsSides
  | pred' (S x) =:= S y && z =:= pred' x && [Z ? S Z, z] =:= reverse ws' && pred' (S (S z)) =:= S w
  = (x, w, ws')
  where pred' (S n) = n
        ws' = [S Z, v]
        v, w, x, y, z free

-- goal: leftCallFirst
-- status: 2
-- stderr: no value
leftCallFirst :: Bool
leftCallFirst = head [] =:= (loop :: Nat) ? replicate 1 loop =:= drop 1 [Z]

-- goal: occursInOneBranch
occursInOneBranch :: Nat
occursInOneBranch | t =:= S x && (y =:= x ? True) && y =:= t = y where t, x, y free

-- Each round narrows the variable that occurs in the pattern, and one or three others.
-- goal: occursBehindOne
-- args: +RTS --max-heap 4M
-- status: 2
-- stderr: no value
occursBehindOne :: Bool
occursBehindOne = (x, normalForm x) =:<= (True : xs, xs) where x, xs free

-- goal: occursBehindThree
-- args: +RTS --max-heap 4M
-- status: 2
-- stderr: no value
occursBehindThree :: Bool
occursBehindThree = (x, normalForm x) =:<= (Just (Just True) : xs, xs) where x, xs free
