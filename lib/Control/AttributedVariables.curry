-- Attributed variables, from which a constraint solver is made. A free variable can hold a value
-- for each attribute. Binding it, also to another variable, runs each attribute's hook before
-- anything else goes on. Backtracking undoes a change, and a variable's copy has its attributes.
--
-- Like `isVar`, these operations depend on the order of evaluation: put them in order with `&&`.
module Control.AttributedVariables
  ( Attribute, attribute, getAttribute, putAttribute, deleteAttribute, variableId, isOutside
  , exclusively, putOff, isPuttingOff, catchUp
  ) where

-- Something that a free variable of type `a` can hold: a value of type `v`.
data Attribute a v = Attribute String (v -> a -> Bool)

-- Makes an attribute from a name that no other has, and a hook. The hook gets the attribute's value
-- and what the variable has been bound to, and the binding fails unless it is True. If only one of
-- two variables has attributes, unifying them runs no hook.
attribute :: String -> (v -> a -> Bool) -> Attribute a v
attribute name hook = (Attribute $!! name) (\value x -> solve (hook value x))

-- The variable's value for the attribute. It is Nothing unless the head normal form is a variable
-- that has one.
getAttribute :: Attribute a v -> a -> Maybe v
getAttribute (Attribute name _) x = prim_get name x

-- Gives the variable this value for the attribute, and is True. It fails unless the head normal
-- form is a variable. It is an error if that `isOutside`.
putAttribute :: Attribute a v -> a -> v -> Bool
putAttribute it x value = change it x $! (Just $! value)

-- As `putAttribute`, but leaves the variable with no value for the attribute.
deleteAttribute :: Attribute a v -> a -> Bool
deleteAttribute it x = change it x Nothing

-- Inside `catch`, a change must come after a savepoint. The binding in `exclusively` makes one.
change :: Attribute a v -> a -> Maybe v -> Bool
change (Attribute name hook) x value =
  prim_change True name hook x value || exclusively (prim_change False name hook x value)

-- A positive number that no other variable has, or 0 for what is no variable. A copy has a new one.
variableId :: a -> Int
variableId external

-- Whether it is a variable of the argument of a set function that is being evaluated.
isOutside :: a -> Bool
isOutside external

-- Solves a constraint as a hook is solved: no other side of `&` runs until it ends or waits.
exclusively :: Bool -> Bool
exclusively goal = prim_change False "" hook trigger (Just (const goal)) && trigger =:= ()
  where hook held () = solve (held ())
        trigger free

-- Is True at once, and solves the constraint `exclusively` later: before the computation forks,
-- searches, suspends, has an effect, an error or a value, and before its steps have doubled.
putOff :: Bool -> Bool
putOff goal = exclusively (prim_putOff (Just (solve goal)))

-- Whether something that was put off is still to be solved.
isPuttingOff :: () -> Bool
isPuttingOff external

-- Solves all that was put off, now.
catchUp :: () -> Bool
catchUp () = not (isPuttingOff ()) || exclusively (prim_takePutOff () `andThen` catchUp ())
  where andThen taken rest = maybe rest (`seq` rest) taken

prim_get :: String -> a -> Maybe v
prim_get external

-- With True, it changes nothing and is False where a `catch` could not undo the change.
prim_change :: Bool -> String -> (v -> a -> Bool) -> a -> Maybe v -> Bool
prim_change external

prim_putOff :: Maybe Bool -> Bool
prim_putOff external

prim_takePutOff :: () -> Maybe [()]
prim_takePutOff external
