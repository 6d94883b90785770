-- Classes of characters, and conversions. Letters and digits are those of ASCII.
module Data.Char
  ( isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl
  , isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit, isSpace
  , ord, chr, toUpper, toLower, digitToInt, intToDigit
  ) where

isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl :: Char -> Bool
isAscii c = c <= '\DEL'
isLatin1 c = c <= '\xFF'
isAsciiLower c = isLower c
isAsciiUpper c = isUpper c
isControl c = c < ' ' || c >= '\DEL' && c <= '\x9F'

toUpper, toLower :: Char -> Char
toUpper c = if isLower c then chr (ord c - ord 'a' + ord 'A') else c
toLower c = if isUpper c then chr (ord c - ord 'A' + ord 'a') else c

-- The value of a hexadecimal digit.
digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = ord (toUpper c) - ord 'A' + 10
  | otherwise    = error ("Data.Char.digitToInt: " ++ show c ++ " is not a digit")

-- The hexadecimal digit of a value, in upper case.
intToDigit :: Int -> Char
intToDigit n
  | n >= 0 && n < 10  = chr (ord '0' + n)
  | n >= 10 && n < 16 = chr (ord 'A' + n - 10)
  | otherwise         = error ("Data.Char.intToDigit: no digit has the value " ++ show n)
