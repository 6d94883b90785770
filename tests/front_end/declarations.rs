//! Kinds, classes, instances, deriving, records and the shapes of rules.

use crate::harness::{assert_accepted, refused};

refused! {
    kinds: "
f :: Maybe
f = failed

data T = T (Int Int)

data T f = T (f f)

type Pair a = (a, a)
data Box f = Box (f Int)
type B = Box Pair

type A = [B]
type B = Maybe A

instance Functor Int
";
    classes: "
class B a => A a
class A a => B a

class C a where
  m :: Int

class C a where
  m :: Eq a => a

class C a b

f :: Eq a a => a
f = failed

f :: Eq b => Int
f = 1

default (Int)
default (Float)
";
    instances: "
data T = T
instance Ord T where _ <= _ = True

instance Eq Int

data T = T
instance Eq T where equal _ _ = True

class C a
instance C [Int]

class C a
instance C (a, a)

data T = T
instance Data T

data T = T
instance Show T where show _ = 1 == 1
";
    dependencies: "
{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies #-}
class C a b | a -> b
instance C Int Bool
instance C Int Char

{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleInstances #-}
class C a b | a -> b
instance C Int b

{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies #-}
class C a b | a -> b where m :: a -> b
f x = (not (m x), ord (m x))

{-# LANGUAGE FlexibleInstances, FlexibleContexts #-}
class C a
instance C [[a]] => C [a]

{-# LANGUAGE FlexibleInstances #-}
class C a where m :: a -> Int
instance C [a]
instance C [Bool]
f = m [True]
";
    deriving: "
data T = T (Int -> Int) deriving Eq

data T = T deriving Num

data T = T Int deriving Enum

data T = A Int | B deriving Bounded

data T = T deriving Ord
";
    records: "
data R = R { a :: Int } | S { b :: Int }
f = R { b = 1 }
g r = r { a = 1, b = 2 }
h = R { a = 1, a = 2 }

data R = R { a :: Int } | S { a :: Bool }
";
    rules: "
f 1 = 1
f 1 2 = 2

f (Just) = 1

(a, b) = (1, 2)

f x = case x of (xs ++ [y]) -> y

f (g x) = x
g x = f x

f (id ~(a, b)) = a

f x = y where (y ++ _) = x

{-# LANGUAGE NoFunctionalPatterns #-}
f (xs ++ [y]) = y
";
}

#[test]
fn what_is_allowed() {
    assert_accepted(
        "
data Fix f = In (f (Fix f))
newtype Compose f g a = Compose (f (g a))
instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose x) = Compose (fmap (fmap f) x)

newtype Stream = Stream (Int -> Stream)

data T a = Leaf | T a :+: [T a] | R { field :: a } deriving (Eq, Ord, Show, Read)

data Void
external data Handle

{-# LANGUAGE MultiParamTypeClasses, FunctionalDependencies, FlexibleInstances #-}
class Monad m => State s m | m -> s where get :: m s
class Nullary where answer :: Int
instance Nullary where answer = 42
instance State Int IO where get = return answer
main = get >>= print

{-# LANGUAGE MultiParamTypeClasses, FlexibleInstances #-}
class A a b
class A a a => B a
instance A [a] [b]
instance B [a]

f (xs ++ [x, x]) = xs
g x x = x
",
    );
}
