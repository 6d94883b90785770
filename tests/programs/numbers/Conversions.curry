-- Conversions between integers, floats and text, which must not vary with the target.

-- goal: main
main :: IO ()
main = do
  print [2 ^ n - 1 :: Int | n <- [30, 31, 32, 62, 63, 64, 100 :: Int]]
  print (map read ["0", "-18446744073709551616", "0xFFffFFffFFffFFff0", "0o17777777777"] :: [Int])
  print (read (show huge) == huge, length (show huge), take 12 (show huge), huge `mod` 1000000007)
  print [(div a b, mod a b, quot a b, rem a b) | a <- [big, -big], b <- [-4294967297, 7]]
  print (div (-4611686018427387904) (-1) :: Int, div (-1073741824) (-1) :: Int)
  print (map fromInt [9007199254740993, 9007199254740995, big, -huge] :: [Float])
  mapM_ (\convert -> print (map convert halves :: [Int])) [truncate, round, floor, ceiling]
  print (map truncate [2.0e9, -1.0e19, 1.0e23 :: Float] :: [Int])
  print [0.1 + 0.2, 1.0e-2, 9999999.0, 1.0e7, 1.0e23, -0.0, 1 / 0, 0 / 0 :: Float]
  print (map read ["5.0e-324", "-2.5e-3", "1.0e400", "9007199254740993.0000001"] :: [Float])
  print [round (1000000 * f 0.5) :: Int | f <- functions]

big, huge :: Int
big = 10 ^ (20 :: Int) + 1
huge = 7 ^ (20000 :: Int)

halves :: [Float]
halves = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5, 2.6]

functions :: [Float -> Float]
functions =
  [exp, log, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh . (+ 1), atanh, (** 3)]

-- goal: infinite
-- status: 1
-- stderr: round: -Infinity has no integer value
infinite :: Int
infinite = round (-1 / 0 :: Float)
