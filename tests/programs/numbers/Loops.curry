-- Loops that leave their quick path and come back to it, and floats that are passed unboxed.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

-- The sum becomes a big integer, and then small again.
swing :: Int -> Int -> Int
swing n total | n == 0    = total
              | n > 100   = swing (n - 1) (3 * total + n)
              | otherwise = swing (n - 1) (total `div` 3 - 1)

-- goal: throughBigIntegers
throughBigIntegers :: [Int]
throughBigIntegers = [swing 200 1, swing 200 (-1000), swing 130 (2 ^ 70)]

weigh :: Int -> Int -> [Int] -> Int
weigh _ total []       = total
weigh k total (x : xs) = if x < 0 then total else weigh (k + 1) (total + k * x) xs

-- goal: overThunks
overThunks :: [Int]
overThunks = let xs = map (\n -> length [1 .. n]) [1 .. 50]
             in [xs !! 20, weigh 1 0 xs, weigh 2 0 xs, weigh failed 7 [], weigh 1 0 (3 : -1 : failed)]

decay :: Int -> Float -> Float -> Float
decay n x unused = if n == 0 then x else decay (n - 1) (x * 0.5 + 1) (unused * x)

-- goal: lazyFloats
lazyFloats :: [Float]
lazyFloats = [decay 3 10 failed, decay 2 (sqrt 16) 1, decay 0 1.5 (error "unused")]

-- It recurs deeply enough to be stored and resumed.
depth :: Float -> Float
depth x | x < 0     = error "negative"
        | x < 1     = 0.25
        | otherwise = 2 - depth (x - 1) * 1

halve :: Float -> Float
halve x = if x > 4 then halve (x / 2) else if x > 2 then depth x else x * x

-- goal: floatResults
floatResults :: ([Float], Float)
floatResults = (map depth [0, 1, 200001] ++ map halve [1.5, 96], foldr (\f x -> f x) 3 [depth, halve])

-- goal: errorInFloatResult
-- status: 1
-- stderr: negative
errorInFloatResult :: Float
errorInFloatResult = 1 + depth (halve 1 - 2)
