-- Operations whose results depend on the order of evaluation, or that go around the types.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, isGround, identicalVar, compareAnyTerm
  , showAnyTerm, showAnyExpression, readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import Sprite.Terms (readsTerm)
import System.IO (hPutStrLn, stderr)

-- The result of an action, which is performed when that is needed, and never if it is not.
unsafePerformIO :: IO a -> a
unsafePerformIO external

-- Writes the message as a line to standard error when the second argument is needed.
trace :: String -> a -> a
trace message x = unsafePerformIO (hPutStrLn stderr $!! message) `seq` x

-- The second argument, while the constraint is solved concurrently. A caught error drops it.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

-- Whether the head normal form is an unbound variable.
isVar :: Data a => a -> Bool
isVar x = prim_isVar x

-- Whether the normal form has no unbound variable.
isGround :: Data a => a -> Bool
isGround x = prim_isGround x

-- Whether both are the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = prim_identicalVar x y

-- Compares normal forms, constructors by the order of their declaration.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = compare (prim_compareTerms x y) 0

-- The normal form, as a program prints it.
showAnyTerm :: a -> String
showAnyTerm x = prim_showTerm x

-- The expression as far as it has been evaluated.
showAnyExpression :: a -> String
showAnyExpression x = prim_showExpression x

prim_isVar, prim_isGround :: a -> Bool
prim_isVar external
prim_isGround external

prim_identicalVar :: a -> a -> Bool
prim_identicalVar external

prim_compareTerms :: a -> a -> Int
prim_compareTerms external

prim_showTerm, prim_showExpression :: a -> String
prim_showTerm external
prim_showExpression external

----------------------------------------------------------------------------------------------------
-- Reading a term of any type

-- Reads a term whose constructors come from the given modules or the Prelude. A name that starts
-- with `_` is a free variable. Nothing checks that the term has the type at which it is used.
readsAnyUnqualifiedTerm :: [String] -> ReadS a
readsAnyUnqualifiedTerm modules text
  | null modules = error "System.IO.Unsafe.readsAnyUnqualifiedTerm: no module is given"
  | otherwise    = readsTerm modules [(name, unknown :: ()) | name@('_' : _) <- tokens text] text

tokens :: String -> [String]
tokens text = [token | (first@(_ : _), rest) <- lex text, token <- first : tokens rest]

-- As `readsAnyUnqualifiedTerm`, for a whole text. It is an error if that is no term.
readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm modules text =
  case [x | (x, rest) <- readsAnyUnqualifiedTerm modules text, all isSpace rest] of
    []    -> error "System.IO.Unsafe.readAnyUnqualifiedTerm: no parse"
    x : _ -> x
