-- Operations on any applicative functor.
module Control.Applicative
  ( Applicative (..), liftA, liftA3, sequenceA, sequenceA_, when
  ) where

-- `fmap`, made from `pure` and `<*>`. An instance of `Functor` can be defined by it.
liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f x = pure f <*> x

-- Does three actions, from the left, and combines their results.
liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f x y z = liftA2 f x y <*> z

-- Does the actions in order, and lists their results: `sequenceA ["ab", "c"]` gives `["ac", "bc"]`.
sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []       = pure []
sequenceA (x : xs) = liftA2 (:) x (sequenceA xs)

-- Does the actions in order, and drops their results.
sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []       = pure ()
sequenceA_ (x : xs) = x *> sequenceA_ xs

-- Does the action only if the condition is True.
when :: Applicative f => Bool -> f () -> f ()
when test action = if test then action else pure ()
