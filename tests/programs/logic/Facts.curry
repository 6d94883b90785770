-- A rule that starts with an equation is passed over if the fields clash. The fields before the clash
-- must still have their effects.
import Control.Search.SetFunctions

member :: (Bool, Int) -> [(Bool, Int)] -> Bool
member x (y : _)  = x =:= y
member x (_ : ys) = member x ys

-- goal: matching
matching :: Bool
matching | member (b, 2) $!! [(True, 1), (False, 2), (True, 2), (False, 3)] = b where b free

-- The first field narrows the set's argument, so there is a set for each truth value.
-- goal: outside
outside :: (Bool, Bool)
outside = (isEmpty (set1 (\b -> b `seq` (member (b, 2) $!! [(True, 1)])) x), x) where x free

-- goal: raising
-- status: 1
-- stderr: first field
raising :: Bool
raising = member (error "first field", 2) $!! [(True, 1)]
