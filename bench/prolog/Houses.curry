-- A puzzle: the five houses of the zebra puzzle, solved by unification, 500 times over.
module Houses where

import Control.Search.SetFunctions

data Colour = Red | Green | Ivory | Yellow | Blue
data Person = English | Spanish | Ukrainian | Norwegian | Japanese
data Pet    = Dog | Snails | Fox | Horse | Zebra
data Drink  = Coffee | Tea | Milk | Juice | Water
data Game   = Chess | Go | Bridge | Poker | Darts
data House  = House Colour Person Pet Drink Game

member :: House -> [House] -> Bool
member x (y : _)  = x =:= y
member x (_ : ys) = member x ys

leftOf, nextTo :: House -> House -> [House] -> Bool
leftOf a b (x : y : _) = a =:= x && b =:= y
leftOf a b (_ : ys)    = leftOf a b ys
nextTo a b hs = leftOf a b hs
nextTo a b hs = leftOf b a hs

street :: [House] -> Bool
street hs = hs =:= [House _ _ _ _ _, House _ _ _ _ _, House _ _ _ _ _, House _ _ _ _ _, House _ _ _ _ _]
  && member (House Red English _ _ _) hs
  && member (House _ Spanish Dog _ _) hs
  && member (House Green _ _ Coffee _) hs
  && member (House _ Ukrainian _ Tea _) hs
  && leftOf (House Ivory _ _ _ _) (House Green _ _ _ _) hs
  && member (House _ _ Snails _ Chess) hs
  && member (House Yellow _ _ _ Go) hs
  && hs =:= [_, _, House _ _ _ Milk _, _, _]
  && hs =:= House _ Norwegian _ _ _ : _
  && nextTo (House _ _ _ _ Bridge) (House _ _ Fox _ _) hs
  && nextTo (House _ _ _ _ Go) (House _ _ Horse _ _) hs
  && member (House _ _ _ Juice Poker) hs
  && member (House _ Japanese _ _ Darts) hs
  && nextTo (House _ Norwegian _ _ _) (House Blue _ _ _ _) hs
  && member (House _ _ Zebra _ _) hs
  && member (House _ _ _ Water _) hs

times :: Int -> Bool
times n | n > 0 = True ? times (n - 1)

solution :: Int -> ()
solution n | times n && street hs = () where hs free

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 solution 500))
