-- Free variables as the solver's: what tells them apart, and notes on them. Not for other use.
--
-- Another thread may bind a variable at any time, so each of these takes a number too.
module CLP.FD.Variables (isVar, identity, newIdentity, isOutside, attach, notesOn, snapshot) where

import CLP.FD.Formula ()
import System.IO.Unsafe (isVar)

-- A variable's id is its own until it is unified or gets a note. A number's is 0.
identity :: Int -> Int
identity = prim_identity

newIdentity :: () -> Int
newIdentity () = identity unknown

-- Whether it is a variable of the argument of a set function that is being evaluated.
isOutside :: Int -> Bool
isOutside = prim_isOutside

-- It binds the variable to one that has the note, so only this branch of the search sees that. The
-- notes of a program must all be of one type.
attach :: a -> Int -> Bool
attach note x = maybe failed (x =:=) (prim_variableWith (const note))

notesOn :: Int -> [a]
notesOn x = map ($ ()) $! prim_notesOn x

-- A term as it is at one moment, with `Unknown` for each `Leaf` of a variable. It has no others.
snapshot :: a -> a
snapshot = prim_snapshot

prim_identity :: Int -> Int
prim_identity external

prim_isOutside :: Int -> Bool
prim_isOutside external

prim_variableWith :: (() -> a) -> Maybe Int
prim_variableWith external

prim_notesOn :: Int -> [() -> a]
prim_notesOn external

prim_snapshot :: a -> a
prim_snapshot external
