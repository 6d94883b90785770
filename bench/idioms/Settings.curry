-- Functional patterns that take text apart: with literals, with prefixes that are used, and with a variable twice.
module Settings where

setting :: String -> (String, String)
setting (_ ++ ";" ++ key ++ "=" ++ value ++ ";" ++ _) | all isLower key && all isDigit value = (key, value)

repeated :: String -> Char
repeated (_ ++ [c] ++ _ ++ [c] ++ _) = c

line :: Int -> String
line n = ";width=" ++ show n ++ ";height=" ++ show (n * 7) ++ ";depth=" ++ show (n * n) ++ ";"

main :: Int
main | length key == 6 && repeated value == '7' && n `mod` 50 == 0 = n
  where n = anyOf [1 .. 20000]
        (key, value) = setting (line n)
