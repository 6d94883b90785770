-- Reading an integer from the start of a string. Blanks before it are skipped.
module Numeric (readInt, readNat, readHex, readOct, readBin) where

import Data.Char (digitToInt)

-- Decimal, with a minus sign or without: `readInt " -12x"` gives `[(-12, "x")]`.
readInt :: ReadS Int
readInt text = case dropWhile isSpace text of
  '-' : digits -> [(negate n, rest) | (n, rest) <- readNat digits]
  _            -> readNat text

-- Decimal, with no sign. The list is empty if no digit comes first.
readNat :: ReadS Int
readNat text = readDigits 10 isDigit text

-- Hexadecimal, with no sign and no `0x`: `readHex "fF"` gives `[(255, "")]`.
readHex :: ReadS Int
readHex text = readDigits 16 isHexDigit text

-- Octal, with no sign and no `0o`: `readOct "178"` gives `[(15, "8")]`.
readOct :: ReadS Int
readOct text = readDigits 8 isOctDigit text

-- Binary, with no sign and no `0b`: `readBin "101"` gives `[(5, "")]`.
readBin :: ReadS Int
readBin text = readDigits 2 isBinDigit text

readDigits :: Int -> (Char -> Bool) -> ReadS Int
readDigits radix isValid text =
  [(foldl (\n digit -> n * radix + digitToInt digit) 0 digits, rest) | not (null digits)]
  where (digits, rest) = span isValid (dropWhile isSpace text)
