-- A choice may need its own result. That alternative has no value, and the others keep theirs.
-- build: together

again :: Int -> Int
again x = x + 1 ? 0

later :: [Int] -> Int
later xs = (if head xs > 0 then 1 else 2) ? 3 ? (length (tail xs) `seq` 4)

-- goal: direct
-- stderr: depends on itself
direct :: Int
direct = let x = again x in x

-- goal: throughData
-- stderr: depends on itself
throughData :: Int
throughData = let xs = [later xs] in head xs

-- goal: inCycle
inCycle :: [Int]
inCycle = let xs = (0 ? 1) : map (+ 1) xs in take 3 xs
