-- A planner: counts the plans of ten moves that turn a tower of four blocks upside down. A state
-- is a list of facts, which a move takes from and adds to.
module Blocks where

import Control.Search.SetFunctions

data Block = A | B | C | D
data Fact  = On Block Block | OnTable Block | Clear Block
data Move  = Stack Block Block | Unstack Block | Shift Block Block

select :: Fact -> [Fact] -> [Fact] -> Bool
select x (y : ys) rest = x =:= y && rest =:= ys
select x (y : ys) rest = rest =:= y : zs && select x ys zs where zs free

move :: Move -> [Fact] -> [Fact] -> Bool
move (Stack x y) s0 s =
  select (Clear x) s0 s1 && select (OnTable x) s1 s2 && select (Clear y) s2 s3 &&
  s =:= On x y : Clear x : s3
  where s1, s2, s3 free
move (Unstack x) s0 s =
  select (Clear x) s0 s1 && select (On x z) s1 s2 && s =:= OnTable x : Clear x : Clear z : s2
  where z, s1, s2 free
move (Shift x y) s0 s =
  select (Clear x) s0 s1 && select (On x z) s1 s2 && select (Clear y) s2 s3 &&
  s =:= On x y : Clear x : Clear z : s3
  where z, s1, s2, s3 free

holds :: [Fact] -> [Fact] -> Bool
holds []       _ = True
holds (f : fs) s = select f s _ && holds fs s

plan :: Int -> [Fact] -> [Fact] -> [Move] -> Bool
plan n state goal moves
  | n == 0    = moves =:= [] && holds goal state
  | otherwise = moves =:= m : ms && move m state next && plan (n - 1) next goal ms
  where m, ms, next free

solution :: Int -> ()
solution n | plan n [Clear A, On A B, On B C, On C D, OnTable D] [On D C, On C B, On B A] _ = ()

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 solution 10))
