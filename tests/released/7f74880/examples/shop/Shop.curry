-- A program with a bug, for the manual's page on debugging. Run: sprite-cc Shop.curry --run --trace
import Order

main :: IO ()
main = print (total [Line 2 "tea", Line 1 "coffee"])
