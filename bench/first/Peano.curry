-- Endless narrowing: two unknown numbers, neither of which the equation bounds from the start.
import Control.Search.SetFunctions

data Nat = Z | S Nat

size :: Nat -> Int
size Z     = 0
size (S n) = 1 + size n

main :: (Int, Int)
main | a * a - 7 * b * b == 1 && b > 3 && b < 100 = (a, b)
  where x, y free
        a = size x
        b = size y

inSet :: (Int, Int)
inSet = selectValue (set0 main)
