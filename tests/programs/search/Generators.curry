-- A test that has moved into its generator finds the same values in the same order.
-- build: together
-- order: exact

die :: Int
die = 1 ? 2 ? 3 ? 4 ? 5 ? 6

from, leftwards :: Int -> Int
from n      = n ? from (n + 1)
leftwards n | n > 0 = leftwards (n - 1) ? n

-- Only a run can tell that this is a choice.
shared :: Int -> Int
shared n | a + b == n = a where { a = die; b = die }

-- goal: table
table :: (Int, Int)
table | a < b && a + b == 7 = (a, b) where { a = die; b = die }

-- goal: ranges
ranges :: (Int, Int, Int)
ranges | a * a + b * b == c * c = (a, b, c)
  where { a = anyOf [1 .. 13]; b = anyOf [a .. 13]; c = anyOf [b .. 13] }

-- goal: leftRecursion
leftRecursion :: Int
leftRecursion | odd n = n where n = leftwards 6

-- One search is needed by several tasks, and stands for one value in each.
-- goal: sharedCall
sharedCall :: (Bool, Int, Int)
sharedCall = (False ? True, n, n) where n = shared 11

-- goal: endless
-- args: +RTS --first 1
-- skip: stress: it is long
endless :: (Int, Int)
endless | a * b == 35 && a > 1 && a < b = (a, b) where { a = from 1; b = from 1 }

-- goal: candidateIsFree
candidateIsFree :: Bool
candidateIsFree | not b = b where b = True ? unknown ? False
