-- The package random promises the sequences of java.util.Random. These are Java's for the seed 42.
import System.Random

main :: ([Bool], [Int], [Int])
main = (take 6 (nextBoolean 42), take 2 (nextInt 42), take 5 (nextIntRange 42 10))
