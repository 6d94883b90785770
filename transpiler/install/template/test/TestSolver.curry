module TestSolver where

import Solver
import Test.Prop

smallest :: Prop
smallest = triangle 5 -=- (3, 4, 5)

upToTen :: Prop
upToTen = triangle 10 <~> ((3, 4, 5) ? (6, 8, 10))
