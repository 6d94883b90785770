-- The functor that ignores its argument.
module Data.Functor.Const (Const (..)) where

-- A value of the first type, as a functor over the second. `fmap` leaves it as it is.
newtype Const a _
  = Const -- wraps a value
    { getConst :: a } -- the value inside
  deriving (Eq, Ord, Show, Read)

instance Functor (Const a) where
  fmap _ (Const x) = Const x
