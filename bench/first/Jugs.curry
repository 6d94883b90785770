-- A path in a graph with cycles: measuring 3 litres with jugs of 7 and 9, never looking back.
import Control.Search.SetFunctions

move :: (Int, Int) -> (Int, Int)
move (a, b) | a < 7 = (7, b)
move (a, b) | b < 9 = (a, 9)
move (a, b) | a > 0 = (0, b)
move (a, b) | b > 0 = (a, 0)
move (a, b) | a > 0 && b < 9 = let poured = min a (9 - b) in (a - poured, b + poured)
move (a, b) | b > 0 && a < 7 = let poured = min b (7 - a) in (a + poured, b - poured)

reach :: (Int, Int) -> (Int, Int)
reach jugs = jugs ? (reach $!! move jugs)

main :: (Int, Int)
main | jugs == (0, 3) = jugs
  where jugs = reach (0, 0)

inSet :: (Int, Int)
inSet = selectValue (set0 main)
