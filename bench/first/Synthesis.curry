-- Synthesis: a term that fits the examples. Every branch of the generator is endless.
import Control.Search.SetFunctions

data Term = Add Term Term | Multiply Term Term | X | One

term :: Term
term = Add term term ? Multiply term term ? X ? One

at :: Term -> Int -> Int
at (Add a b)      x = at a x + at b x
at (Multiply a b) x = at a x * at b x
at X              x = x
at One            _ = 1

main :: [Int]
main | results == [2, 6, 12, 20] = results
  where results = map (at term) [1, 2, 3, 4]

inSet :: [Int]
inSet = selectValue (set0 main)
