-- Free variables as the solver's: what tells them apart. Not for other use.
--
-- Another thread may bind a variable at any time, so each of these takes a number too.
module CLP.FD.Variables (isVar, identity, newIdentity, isOutside, snapshot) where

import CLP.FD.Formula ()
import Control.AttributedVariables (isOutside, variableId)
import System.IO.Unsafe (isVar)

-- A variable's id is its own until it is unified. A number's is 0.
identity :: Int -> Int
identity = variableId

-- An id that no other variable has.
newIdentity :: () -> Int
newIdentity () = identity unknown

-- A term as it is at one moment, with `Unknown` for each `Leaf` of a variable. It has no others.
snapshot :: a -> a
snapshot term = prim_snapshot $!! term

prim_snapshot :: a -> a
prim_snapshot external
