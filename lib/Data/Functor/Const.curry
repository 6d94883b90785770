-- The functor that ignores its argument.
module Data.Functor.Const (Const (..)) where

newtype Const a _ = Const { getConst :: a }
  deriving (Eq, Ord, Show, Read)

instance Functor (Const a) where
  fmap _ (Const x) = Const x
