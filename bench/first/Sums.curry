-- A left-recursive grammar, which generates sentences until one is the given one.
import Control.Search.SetFunctions

sums, products, atom :: String
sums     = sums ++ "+" ++ products ? products
products = products ++ "*" ++ atom ? atom
atom     = "x" ? "y"

main :: String
main | sentence == "x*y+y*y*x+x+y*x" = sentence
  where sentence = sums

inSet :: String
inSet = selectValue (set0 main)
