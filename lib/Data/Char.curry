-- Classes of characters, and conversions. Letters and digits are those of ASCII.
module Data.Char
  ( isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , ord, chr, toUpper, toLower, digitToInt, intToDigit
  ) where

-- Whether its code is below 128.
isAscii :: Char -> Bool
isAscii c = c <= '\DEL'

-- Whether its code is below 256.
isLatin1 :: Char -> Bool
isLatin1 c = c <= '\xFF'

-- Whether it is from `a` to `z`.
isAsciiLower :: Char -> Bool
isAsciiLower c = isLower c

-- Whether it is from `A` to `Z`.
isAsciiUpper :: Char -> Bool
isAsciiUpper c = isUpper c

-- Whether its code is below 32, or from 127 to 159.
isControl :: Char -> Bool
isControl c = c < ' ' || c >= '\DEL' && c <= '\x9F'

-- The capital of a letter from `a` to `z`. Any other character stays.
toUpper :: Char -> Char
toUpper c = if isLower c then chr (ord c - ord 'a' + ord 'A') else c

-- The small form of a letter from `A` to `Z`. Any other character stays.
toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c - ord 'A' + ord 'a') else c

-- The value of a hexadecimal digit: `digitToInt 'b'` gives `11`. Any other character is an error.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = ord (toUpper c) - ord 'A' + 10
  | otherwise    = error ("Data.Char.digitToInt: " ++ show c ++ " is not a digit")

-- The hexadecimal digit of a value: `intToDigit 11` gives `'B'`. Outside 0 to 15 it is an error.
intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n < 10  = chr (ord '0' + n)
  | n >= 10 && n < 16 = chr (ord 'A' + n - 10)
  | otherwise         = error ("Data.Char.intToDigit: no digit has the value " ++ show n)
