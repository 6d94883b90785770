-- The monad with no effect.
module Data.Functor.Identity (Identity (..)) where

-- A plain value, for code that asks for some functor or monad.
newtype Identity a
  = Identity -- wraps a value
    { runIdentity :: a } -- the value inside
  deriving (Eq, Ord, Show, Read)

instance Functor Identity where
  fmap f (Identity x) = Identity (f x)

instance Applicative Identity where
  pure x = Identity x
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= f = f x
