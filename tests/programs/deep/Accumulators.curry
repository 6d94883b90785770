-- A lazy accumulator that the result needs takes no memory, and evaluating it early changes nothing else.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

digits :: Int -> Int
digits n = if n == 0 then 0 else n `mod` 10 + digits (n `div` 10)

-- goal: calls
-- args: +RTS --max-heap 2M
-- skip: stress: too large for slices of one step
calls :: Int
calls = foldl (\total n -> digits (total + n)) 0 [1 .. 1000000]

-- goal: lazyElements
-- args: +RTS --max-heap 2M
-- skip: stress: too large for slices of one step
lazyElements :: Int
lazyElements = foldl (\total n -> (31 * total + n) `mod` 1009) 0 (reverse [] ++ map digits [1 .. 1000000])

spin :: Int -> Int
spin n = if n < 0 then n else spin (n `mod` 7 + 1)

ending :: [Int] -> [Int]
ending rest = foldr (:) rest [1 .. 2000]

-- The list fails before the accumulator is needed, whatever that would do.
-- goal: neverEnds
-- status: 2
neverEnds :: Int
neverEnds = foldl (\total n -> spin (total + n)) 0 (ending failed)

-- goal: recursForEver
-- status: 2
recursForEver :: Int
recursForEver = foldl (\total n -> total + foldr (-) 0 [n ..]) 0 (ending failed)

-- goal: raises
-- status: 2
raises :: Int
raises = foldl (\total n -> digits total + n `div` (n - 5)) 0 (ending failed)

-- goal: laterErrorWins
-- status: 1
-- stderr: from the list
laterErrorWins :: Int
laterErrorWins = foldl (\total n -> digits total + head (drop n [1, 2])) 0 (ending (error "from the list"))

-- goal: errorIsKept
-- status: 1
-- stderr: from a step
errorIsKept :: Int
errorIsKept = foldl (\total n -> digits total + (if n == 9 then error "from a step" else n)) 0 (ending [])

-- The collector selects the second half from each pair, and so lets go of the first.
-- goal: halves
-- args: +RTS --max-heap 2M
-- skip: stress: too large for slices of one step
halves :: (Int, [Int])
halves = case span (< 1000000) [1 .. 1000001] of (front, back) -> (length front, back)
