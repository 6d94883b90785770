-- Integers on both sides of what a word holds, on 32 and on 64 bits, and text that is awkward in C.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

edges :: [Int]
edges = [ 1073741823, 1073741824, -1073741824, -1073741825, 2147483648, 4294967296
        , 4611686018427387903, 4611686018427387904, -4611686018427387904, -4611686018427387905
        , 9223372036854775808, -9223372036854775808, 18446744073709551616 ]

-- The same numbers, in a way that the compiler cannot work out.
computedEdges :: [Int]
computedEdges = [ power 30 - 1, power 30, -power 30, -power 30 - 1, power 31, power 32
                , power 62 - 1, power 62, -power 62, -power 62 - 1, power 63, -power 63, power 64 ]
  where power n = foldl (*) 1 (replicate n 2)

place :: Int -> Int
place n = case n of
  1073741823           -> 0
  1073741824           -> 1
  -1073741824          -> 2
  -1073741825          -> 3
  4294967296           -> 5
  4611686018427387903  -> 6
  4611686018427387904  -> 7
  -4611686018427387904 -> 8
  18446744073709551616 -> 12
  _                    -> -1

-- goal: printed
printed :: [Int]
printed = edges

-- goal: equalToComputed
equalToComputed :: (Bool, Bool)
equalToComputed = (edges == computedEdges, all (== 0) (zipWith (-) edges computedEdges))

-- goal: matched
matched :: [Int]
matched = map place computedEdges

-- goal: folded
folded :: [Int]
folded = [ 1073741823 + 1, 4611686018427387903 + 1, -4611686018427387904 - 1
         , (-4611686018427387904) `div` (-1), (-1073741824) `quot` (-1), 4294967296 * 4294967296
         , 18446744073709551616 - 18446744073709551615 ]

-- goal: rounding
rounding :: [(Int, Int, Int, Int)]
rounding = [(div x y, mod x y, quot x y, rem x y) | x <- [7, -7], y <- [2, -2]]

-- goal: constantDivisors
constantDivisors :: [(Int, Int, Int, Int)]
constantDivisors = [(div x 2, mod x 2, quot x 2, rem x 2) | x <- [-7, -4294967297]]

-- goal: loopsCrossTheEdges
loopsCrossTheEdges :: ([Int], [Int], Int)
loopsCrossTheEdges = ( [1073741823 .. 1073741824], take 2 [4611686018427387903 ..]
                     , foldl (*) 1 [1 .. 25] )

-- goal: awkwardText
awkwardText :: IO ()
awkwardText = do
  putStrLn "*/ /* // ??/ ??= %s%n \\ \""
  print (map ord "a\0b\0\&1")
  print (map ord "\255\256\65535\65536\1114111")
  putStrLn "λ→😀"

-- goal: awkwardPatterns
awkwardPatterns :: [Int]
awkwardPatterns = map kind "\0'\\\n\1114111?"
  where kind c = case c of { '\0' -> 1; '\'' -> 2; '\\' -> 3; '\n' -> 4; '\1114111' -> 5; _ -> 0 }

-- goal: zeroes
zeroes :: [Float]
zeroes = [1 / 0, 1 / negate 0, 1 / (0 * (-1))]
