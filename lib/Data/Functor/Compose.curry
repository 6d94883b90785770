-- One functor inside another.
module Data.Functor.Compose (Compose (..)) where

newtype Compose f g a = Compose { getCompose :: f (g a) }

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose nested) = Compose (fmap (fmap f) nested)

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose functions <*> Compose arguments = Compose (liftA2 (<*>) functions arguments)
