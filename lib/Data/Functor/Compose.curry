-- One functor inside another.
module Data.Functor.Compose (Compose (..)) where

-- Two functors as one, so that `fmap` reaches through both:
-- `getCompose (fmap negate (Compose [Just 1]))` gives `[Just (-1)]`.
newtype Compose f g a
  = Compose -- wraps the outer functor
    { getCompose :: f (g a) } -- the two functors, one inside the other

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose nested) = Compose (fmap (fmap f) nested)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose functions <*> Compose arguments = Compose (liftA2 (<*>) functions arguments)
