-- Operations on any applicative functor.
module Control.Applicative
  ( Applicative (..), liftA, liftA3, sequenceA, sequenceA_, when
  ) where

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f x = pure f <*> x

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f x y z = liftA2 f x y <*> z

sequenceA :: Applicative f => [f a] -> f [a]
sequenceA []       = pure []
sequenceA (x : xs) = liftA2 (:) x (sequenceA xs)

sequenceA_ :: Applicative f => [f a] -> f ()
sequenceA_ []       = pure ()
sequenceA_ (x : xs) = x *> sequenceA_ xs

when :: Applicative f => Bool -> f () -> f ()
when test action = if test then action else pure ()
