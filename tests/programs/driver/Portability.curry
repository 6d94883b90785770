-- What would differ between targets if word size, byte order, the floating-point unit or the
-- size of the C stack showed through.

-- goal: integers
integers :: IO ()
integers = do
  print [1073741823 + 1, -1073741824 - 1, 2147483647 * 2, 4611686018427387903 + 1 :: Int]
  print (map name [1073741823 + 1, 2 ^ 32, 2 ^ 64, 0])
  print (foldr (*) 1 [1 .. 25] `divMod` (2 ^ 33 + 1 :: Int))
  where
    name :: Int -> String
    name number = case number of
      1073741824 -> "past a small word"
      4294967296 -> "past a word"
      18446744073709551616 -> "past a large word"
      _ -> "other"

-- Its operands are read, so that the target does the arithmetic.
-- goal: floats
-- stdin: 0.1 10 1.0e16
floats :: IO ()
floats = do
  [tenth, ten, large] <- fmap (map read . words) getLine
  print [tenth * ten - 1, (large + 1) - large, large * 1.0e300 / large :: Float]

-- goal: deep
deep :: (Int, Int)
deep = (foldr (\x rest -> x - negate rest) 0 [1 .. 300000], length (id $!! foldl (flip (:)) [] [1 .. 300000 :: Int]))

-- goal: files
files :: IO ()
files = do
  writeFile "tmp" "\955\128512\n"
  readFile "./tmp" >>= print
  readFile "/dev/null" >>= print
