-- A compiled functional pattern has the values of an interpreted one, in the same order, and is as lazy.
-- build: together
-- order: exact

data Tree = Leaf | Node Tree Int Tree
data Nat = Z | S Nat

plus :: Nat -> Nat -> Nat
plus Z     y = y
plus (S x) y = S (plus x y)

within :: Tree -> Tree
within t = t ? Node (within t) _ _ ? Node _ _ (within t)

shuffle :: [a] -> [a] -> [a]
shuffle []       ys       = ys
shuffle (x : xs) []       = x : xs
shuffle (x : xs) (y : ys) = x : shuffle xs (y : ys) ? y : shuffle (x : xs) ys

twice :: a -> (a, a)
twice x = (x, x)

final :: Data a => [a] -> a
final (_ ++ [x]) = x

splits :: [Int] -> ([Int], [Int])
splits (xs ++ ys) = (xs, ys)

-- goal: argumentForks
argumentForks :: Int
argumentForks = final ([1, 2] ? [3] ? [4, 5, 6])

-- goal: elementsStayLazy
elementsStayLazy :: Int
elementsStayLazy = final [failed, error "unused", 7] + length (fst (splits [failed]))

-- goal: endless
-- args: +RTS --first 3
endless :: [Int]
endless = fst (splits [1 ..])

-- goal: freeArgument
-- args: +RTS --first 3
freeArgument :: Int
freeArgument | final xs = length xs where xs free

-- goal: prefixIsShared
prefixIsShared :: ([Int], [Int])
prefixIsShared = case splits [1 ? 2, 3] of (xs@(_ : _), _) -> (xs, xs)

-- goal: leftNested
leftNested :: (String, String, String)
leftNested = three "ab" where three ((a ++ b) ++ c) = (a, b, c)

-- goal: literals
literals :: (String, String)
literals = setting "a=b=c" where setting (key ++ "=" ++ value) = (key, value)

-- goal: repeated
repeated :: Int
repeated = again [1, 2 ? 1, 2, x] where { again (_ ++ y : _ ++ y : _) = y; x free }

-- goal: repeatedByCall
repeatedByCall :: Int
repeatedByCall = same (1 ? 2, 2 ? 3) where same (twice x) = x

-- goal: repeatedPrefix
repeatedPrefix :: [Int]
repeatedPrefix = common ([1, 2], [1, 3]) where common (xs ++ _, xs ++ _) = xs

-- goal: unbound
unbound :: (Int, Bool)
unbound = one 1 where one (const x y) = (x, not y)

-- goal: ownFunction
ownFunction :: (Nat, Nat)
ownFunction = parts (S (S Z)) where parts (plus x y) = (x, y)

-- goal: ownChoices
ownChoices :: Int
ownChoices = label (Node (Node Leaf 1 Leaf) 2 (Node Leaf 3 failed)) where label (within (Node _ n _)) = n

-- goal: twoInputs
twoInputs :: (String, String)
twoInputs = parts "ab" where parts (shuffle xs ys) = (xs, ys)

-- goal: higherOrder
higherOrder :: [Int]
higherOrder = inside [Just 1, Just 2] ++ counted [4, 4, 4]
  where inside ms | map Just xs =:<= ms = xs where xs free
        counted (replicate 3 x) = [x]

-- goal: twoPatterns
twoPatterns :: (Int, Int)
twoPatterns = pairs [1, 2] [3, 4] where pairs (_ ++ x : _) (_ ++ y : _) = (x, y)

-- goal: grows
grows :: String
grows = half "abba" where half (xs ++ reverse xs) = xs
