-- A constant of another module, for Constants.curry.
module Table where

steps :: [Int]
steps = 1 : 1 : 1 : zipWith (+) steps (tail steps)
