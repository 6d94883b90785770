-- Wrappers that choose a monoid for a type.
module Data.Monoid (All (..), Any (..), Sum (..), Product (..), First (..), Last (..)) where

-- Truth values that are joined by `&&`: `getAll (mconcat [All True, All False])` gives `False`.
newtype All
  = All -- wraps a truth value
    { getAll :: Bool } -- the truth value inside
  deriving (Eq, Ord, Show, Read)

instance Monoid All where
  mempty = All True
  mappend (All x) (All y) = All (x && y)

-- Truth values that are joined by `||`: `getAny (mconcat [Any True, Any False])` gives `True`.
newtype Any
  = Any -- wraps a truth value
    { getAny :: Bool } -- the truth value inside
  deriving (Eq, Ord, Show, Read)

instance Monoid Any where
  mempty = Any False
  mappend (Any x) (Any y) = Any (x || y)

-- Numbers that are joined by adding: `getSum (mconcat [Sum 2, Sum 3])` gives `5`.
newtype Sum a
  = Sum -- wraps a number
    { getSum :: a } -- the number inside
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Sum a) where
  mempty = Sum 0
  mappend (Sum x) (Sum y) = Sum (x + y)

instance Functor Sum where
  fmap f (Sum x) = Sum (f x)

instance Applicative Sum where
  pure x = Sum x
  Sum f <*> Sum x = Sum (f x)

instance Monad Sum where
  Sum x >>= f = f x

-- Numbers that are joined by multiplying: `getProduct (mconcat [Product 2, Product 3])` gives `6`.
newtype Product a
  = Product -- wraps a number
    { getProduct :: a } -- the number inside
  deriving (Eq, Ord, Show, Read)

instance Num a => Monoid (Product a) where
  mempty = Product 1
  mappend (Product x) (Product y) = Product (x * y)

instance Functor Product where
  fmap f (Product x) = Product (f x)

instance Applicative Product where
  pure x = Product x
  Product f <*> Product x = Product (f x)

instance Monad Product where
  Product x >>= f = f x

-- Optional values, of which joining keeps the first that is there.
newtype First a
  = First -- wraps an optional value
    { getFirst :: Maybe a } -- the optional value inside
  deriving (Eq, Ord, Show, Read)

instance Monoid (First a) where
  mempty = First Nothing
  mappend (First x) (First y) = First (x <|> y)

instance Functor First where
  fmap f (First x) = First (fmap f x)

instance Applicative First where
  pure x = First (Just x)
  First f <*> First x = First (f <*> x)

instance Monad First where
  First x >>= f = First (x >>= getFirst . f)

-- Optional values, of which joining keeps the last that is there.
newtype Last a
  = Last -- wraps an optional value
    { getLast :: Maybe a } -- the optional value inside
  deriving (Eq, Ord, Show, Read)

instance Monoid (Last a) where
  mempty = Last Nothing
  mappend (Last x) (Last y) = Last (y <|> x)

instance Functor Last where
  fmap f (Last x) = Last (fmap f x)

instance Applicative Last where
  pure x = Last (Just x)
  Last f <*> Last x = Last (f <*> x)

instance Monad Last where
  Last x >>= f = Last (x >>= getLast . f)
