-- Each goal's first alternative works on ever larger numbers on the way back from a recursion, where
-- no function is entered. The second must still have its turn before the heap is full.
-- args: +RTS --first 1 --max-heap 64M -RTS
-- build: together

data Box = Box Int

-- goal: direct
direct :: Int
direct = signum (tower 40) ? 1

tower :: Int -> Int
tower n = if n == 0 then 3 else let t = tower (n - 1) in t * t

-- goal: mutual
mutual :: Int
mutual = signum (ping 60) ? 2

ping :: Int -> Int
ping n = if n == 0 then 3 else let t = pong (n - 1) in t * t + 1

pong :: Int -> Int
pong n = if n == 0 then 3 else let t = ping (n - 1) in t * (t - 1)

-- goal: higherOrder
higherOrder :: Int
higherOrder = signum (foldr ($!) 3 (take 40 (cycle [\t -> t * t, \t -> t * t * t]))) ? 3
  where cycle fs = fs ++ cycle fs

-- goal: thunks
thunks :: Int
thunks = signum (iterate (\t -> t * t) 3 !! 40) ? 4

-- goal: lazyPairs
lazyPairs :: Int
lazyPairs = signum (fst (doubling 1000000000000)) ? 5

doubling :: Int -> (Int, Int)
doubling n
  | n == 0    = (0, 1)
  | even n    = (c, d)
  | otherwise = (d, c + d)
  where (a, b) = doubling (n `div` 2)
        c = a * (2 * b - a)
        d = a * a + b * b

-- goal: strictPairs
strictPairs :: Int
strictPairs = signum (fst (strictDoubling 40)) ? 6

strictDoubling :: Int -> (Int, Int)
strictDoubling n
  | n == 0    = (1, 1)
  | otherwise = case strictDoubling (n - 1) of
      (a, b) -> let c = a * (2 * b - a)
                    d = a * a + b * b
                in c `seq` d `seq` (c, d)

-- The work is followed by a tail call of an unknown function.
-- goal: beforeTailCall
beforeTailCall :: Int
beforeTailCall = (case boxed (replicate 40 Box) of Box t -> signum t) ? 7

boxed :: [Int -> Box] -> Box
boxed []             = Box 3
boxed (wrap : wraps) = case boxed wraps of Box t -> wrap $! t * t

-- Pauses change no result, with whichever kind of exit they come.
-- goal: results
results :: [Int]
results = map (`mod` 1000003) [tower 18, ping 18, fst (doubling 400000), fst (strictDoubling 19), t]
       ++ [truncate (shares (tower 17) 200)]
  where Box t = boxed (replicate 18 Box)

shares :: Int -> Int -> Float
shares huge n = if n == 0 then 0 else shares huge (n - 1) + fromInt (huge `mod` n)
