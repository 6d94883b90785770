-- The arithmetic of CLPFD. Not for other use.
--
-- An operation on variables gives a new variable, which a constraint replaces by its definition
-- (Store.curry). So `q /=# r +# 1` is one constraint on two variables. The result waits for one
-- operand after another, and is bound when they all are.
module CLP.FD.Operations (operation) where

import CLP.FD.Formula
import CLP.FD.Store
import CLP.FD.Variables
import Control.AttributedVariables
import Sprite.Cold ()

-- A result, the operands that it has still to wait for, and its value once they are bound.
data Pending = Pending Int [Int] (() -> Int)

-- From the operands, their expression, and what computes its value.
operation :: [Int] -> Expr -> (() -> Int) -> Int
operation operands expr compute
    | any isVar (normalForm operands) = exclusively started &> result
    | otherwise                       = compute ()
  where result free
        started = define result expr operands && resume (Pending result operands compute)

-- How many results wait for a variable, and those.
awaited :: Attribute Int (Int, [Pending])
awaited = attribute "CLPFD.results" bound
  where bound (count, results) x | isVar x   = wait count results x
                                 | otherwise = all resume results

resume :: Pending -> Bool
resume (Pending result operands compute) = case dropWhile (not . isVar) operands of
  []       -> conclude result $! compute ()
  x : rest -> wait 1 [Pending result rest compute] x

wait :: Int -> [Pending] -> Int -> Bool
wait count results x = case maybe (0, []) id (getAttribute awaited x) of
  (others, more) -> let both = if count <= others then results ++ more else more ++ results
                    in putAttribute awaited x (((,) $! count + others) both)
