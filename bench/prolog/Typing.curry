-- A type checker: counts the closed lambda terms of a size that have a simple type.
module Typing where

import Control.Search.SetFunctions

data Term = Var Int | Lam Term | App Term Term
data Type = Base | Fun Type Type

between :: Int -> Int -> Int
between low high | low <= high = low ? between (low + 1) high

-- Terms of that many abstractions and applications, under `depth` binders.
term :: Int -> Int -> Term -> Bool
term size depth t | size == 0 = t =:= Var (between 0 (depth - 1))
term size depth t | size > 0  = t =:= Lam b && term (size - 1) (depth + 1) b where b free
term size depth t | size > 0  = t =:= App f x && term left depth f && term (size - 1 - left) depth x
  where left = between 0 (size - 1)
        f, x free

hasType :: Term -> [Type] -> Type -> Bool
hasType (Var i)   context t = context !! i =:= t
hasType (Lam b)   context t = t =:= Fun a r && hasType b (a : context) r where a, r free
hasType (App f x) context t = hasType f context (Fun a t) && hasType x context a where a free

typable :: Int -> ()
typable size | term size 0 t && hasType t [] ty = () where t, ty free

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 typable 8))
