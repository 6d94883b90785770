-- Overlapping rules beside free variables: one rule may bind what another waits for.
-- build: together

larger :: Int -> Int -> Int
larger x y | x >= y = x
larger x y | y >  x = y

factorial :: Int -> Int
factorial 0         = 1
factorial n | n > 0 = n * factorial (n - 1)

final :: [Bool] -> Bool
final [x]      = x
final (_ : xs) = final xs

isEmpty, isFull :: [Bool] -> Bool
isEmpty []      = True
isFull  (_ : _) = True

describe :: [Bool] -> String
describe xs | isFull xs  = "full"
describe xs | isEmpty xs = "empty"

-- goal: bindsInOneRule
-- stderr: 1 computation suspended
bindsInOneRule :: Int
bindsInOneRule = larger (z + 1) (z =:= 3 &> 10) where z free

-- goal: narrowsInOneRule
-- stderr: 1 computation suspended
narrowsInOneRule :: (Int, Int)
narrowsInOneRule = (factorial n, n) where n free

-- goal: narrowsInOrder
-- order: exact
narrowsInOrder :: String
narrowsInOrder = describe unknown

-- goal: narrowsOn
-- args: +RTS --search dfs --first 3
narrowsOn :: Int
narrowsOn | final xs = length xs where xs free
