-- Reading an integer from the start of a string. Blanks before it are skipped.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

-- Decimal, with a minus sign or without.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : digits -> [(negate n, rest) | (n, rest) <- readNat digits]
  _            -> readNat text

readNat, readHex, readOct, readBin :: ReadS Int
readNat text = readDigits 10 isDigit text
readHex text = readDigits 16 isHexDigit text
readOct text = readDigits 8 isOctDigit text
readBin text = readDigits 2 isBinDigit text

readDigits :: Int -> (Char -> Bool) -> ReadS Int
readDigits radix isValid text =
  [(foldl (\n digit -> n * radix + digitToInt digit) 0 digits, rest) | not (null digits)]
  where (digits, rest) = span isValid (dropWhile isSpace text)
