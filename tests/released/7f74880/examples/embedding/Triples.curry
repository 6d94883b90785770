-- An endless search, for host.c to pull values from.
module Triples where

import System.Environment (getArgs)
import System.IO.Unsafe (unsafePerformIO)

-- Any number from n on.
from :: Int -> Int
from n = n ? from (n + 1)

-- Any right triangle with whole sides and a hypotenuse of at least `least`.
triangle :: Int -> (Int, Int, Int)
triangle least | a * a + b * b == c * c = (a, b, c)
  where
    c = from least
    b = anyOf [1 .. c]
    a = anyOf [1 .. b]

-- A goal has no parameters, so the host passes its input as the program's argument.
main :: (Int, Int, Int)
main = triangle (read (head (unsafePerformIO getArgs)))
