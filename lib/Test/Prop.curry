-- Properties of programs, with the meanings that CurryCheck gives them. `sprite-cc --test M.curry`
-- checks those at the top level of a module.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Test.Prop
  ( Prop, PropIO
  , (-=-), (<~>), (~>), (<~), (<~~>), (<=>)
  , is, isAlways, isEventually, -- There is one value, and it is True.
uniquely :: Bool -> Prop
uniquely x = x `is` id

-- Every value is True. This is the usual way to make a property of a Bool.
always :: Bool -> Prop
always x = x `isAlways` id

-- Some value is True.
eventually :: Bool -> Prop
eventually x = x `isEventually` id

-- There is no value.
failing :: Show a => a -> Prop
failing x = judge null (take 1 (valuesOf x))

-- There is at least one value.
successful :: Show a => a -> Prop
successful x = judge (not . null) (valuesOf x)

-- There is exactly one value.
deterministic :: Show a => a -> Prop
deterministic x = x `is` const True

-- There are exactly so many different values: `(0 ? 1 ? 1) # 2` holds.
(#) :: (Eq a, Show a) => a -> Int -> Prop
x # n = judge (\xs -> length xs == n) (different (n + 1) x)

-- There are fewer different values than that.
(#<) :: (Eq a, Show a) => a -> Int -> Prop
x #< n = judge (\xs -> length xs < n) (different n x)

-- There are more different values than that.
(#>) :: (Eq a, Show a) => a -> Int -> Prop
x #> n = judge (\xs -> length xs > n) (different (n + 1) x)

different :: Eq a => Int -> a -> [a]
different limit x = take limit (nub (valuesOf x))

----------------------------------------------------------------------------------------------------
-- Conditions, arguments and statistics

-- Discards the test unless the condition can be True.
(==>) :: Bool -> Prop -> Prop
condition ==> property
  | or (valuesOf condition) = property
  | otherwise               = PropTree (Leaf (return Discarded))

-- The property holds of each value of the expression.
for :: Show a => a -> (a -> Prop) -> Prop
for x property = forAll (valuesOf x) property

-- The property holds of each element. The list may be endless.
forAll :: Show a => [a] -> (a -> Prop) -> Prop
forAll xs property = PropTree (ForEach [[(showValues [x], treeOf (property x))] | x <- xs])

-- Marks the test. The report counts the enumerated tests that have each mark.
label :: String -> Prop -> Prop
label name property = PropTree (Labelled name (treeOf property))

-- Marks the test if the condition holds.
classify :: Bool -> String -> Prop -> Prop
classify applies name property = if applies then label name property else property

-- Marks the test as "trivial" if the condition holds.
trivial :: Bool -> Prop -> Prop
trivial applies property = classify applies "trivial" property

-- Marks the test with a value, to show how the arguments are spread.
collect :: Show a => a -> Prop -> Prop
collect x property = label (show x) property

-- Marks the test with a caption and a value.
collectAs :: Show a => String -> a -> Prop -> Prop
collectAs name x property = label (name ++ ": " ++ show x) property

----------------------------------------------------------------------------------------------------
-- Actions

-- The action returns that value.
returns :: (Eq a, Show a) => IO a -> a -> PropIO
action `returns` expected = action `sameReturns` return expected

-- Both actions return the same value. The left one is performed first.
sameReturns :: (Eq a, Show a) => IO a -> IO a -> PropIO
first `sameReturns` second = PropIOTree $ Leaf $ do
  x <- first
  y <- second
  case treeOf (x -=- y) of Leaf verdict -> verdict

-- Evaluating the expression raises an error. To have no value is not one.
toError :: a -> PropIO
toError x = toIOError (return $! length (valuesOf x))

-- Performing the action raises an error.
toIOError :: IO a -> PropIO
toIOError action = PropIOTree $ Leaf $
  (action >> return (Refuted [("problem", "no error was raised")])) `catch` \_ -> return Holds
