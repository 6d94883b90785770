-- An equality that must be True binds a free number or character. Any other still waits.
-- build: together

data Parity = Parity Int

instance Eq Parity where
  Parity a == Parity b = even a == even b

same :: Eq a => a -> a -> a
same x y | x == y = x

isSeven :: Int -> Bool
isSeven n = n == 7

-- goal: inGuards
inGuards :: (Int, Char, Float, Int)
inGuards | n === 2 && 'k' == c && x == 0.5 && m == n * n = (n, c, x, m) where n, c, x, m free

-- goal: underSolve
underSolve :: Int
underSolve = solve (n == 3) &> n where n free

-- goal: inStructures
inStructures :: (Int, String)
inStructures | [Just n] === [Just 1] & ['a', c] == "ab" = (n, [c]) where n, c free

-- goal: throughFunctions
throughFunctions :: (Int, Int)
throughFunctions | isSeven n = (n, same m 8) where n, m free

-- goal: twoVariables
twoVariables :: Int
twoVariables | n == m && m == 5 = n where n, m free

-- goal: eachAlternative
eachAlternative :: Int
eachAlternative | n == (1 ? 2) = n where n free

-- goal: ownInstance
ownInstance :: Int
ownInstance | Parity 2 == Parity 4 && n == 1 = n where n free

-- goal: notANumber
-- status: 2
notANumber :: Float
notANumber | x == 0 / 0 = x where x free

-- goal: falseIsNeededToo
-- status: 2
-- stderr: suspended
falseIsNeededToo :: Int
falseIsNeededToo = if n == (1 :: Int) then 1 else 2 where n free
