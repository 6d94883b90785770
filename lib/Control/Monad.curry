-- Operations on any monad.
module Control.Monad
  ( Functor (..), Applicative (..), Monad (..)
  , (>=>), (<=<), join, void, liftM3, when, unless, forever
  , forM, forM_, filterM, foldM, foldM_, mapAndUnzipM, zipWithM, zipWithM_, replicateM, replicateM_
  ) where

import Control.Applicative (sequenceA, sequenceA_, when)

infixr 1 >=>, <=<

-- Joins two functions that give actions: the left one's result goes to the right one.
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(>=>) f g x = f x >>= g

-- As `>=>`, from the right to the left, as `.` goes.
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(<=<) g f x = f x >>= g

-- Does an action, and then the action that is its result: `join (Just (Just 1))` gives `Just 1`.
join :: Monad m => m (m a) -> m a
join nested = nested >>= id

-- The same action, with its result dropped.
void :: Functor f => f a -> f ()
void action = () <$ action

-- Does three actions, from the left, and combines their results.
liftM3 :: Monad m => (a -> b -> c -> d) -> m a -> m b -> m c -> m d
liftM3 f first second third = first >>= \x -> liftM2 (f x) second third

-- Does the action only if the condition is False.
unless :: Applicative f => Bool -> f () -> f ()
unless test action = if test then pure () else action

-- Does the action again and again. In IO, only an error or an exit ends that.
forever :: Applicative f => f a -> f b
forever action = let loop = action *> loop in loop

-- `mapM` with the list first.
forM :: Monad m => [a] -> (a -> m b) -> m [b]
forM xs f = mapM f xs

-- `mapM_` with the list first, as a loop: `forM_ [1 .. 3] print`.
forM_ :: Monad m => [a] -> (a -> m b) -> m ()
forM_ xs f = mapM_ f xs

-- As `filter`, with a test that is an action: `filterM (const [True, False]) "ab"` gives
-- `["ab", "a", "b", ""]`.
filterM :: Applicative f => (a -> f Bool) -> [a] -> f [a]
filterM _ []       = pure []
filterM p (x : xs) = liftA2 (\keep rest -> if keep then x : rest else rest) (p x) (filterM p xs)

-- As `foldl`, with a step that is an action: `foldM (\s x -> Just (s + x)) 0 [1, 2]` gives
-- `Just 3`.
foldM :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldM _ z []       = return z
foldM f z (x : xs) = f z x >>= \next -> foldM f next xs

-- As `foldM`, and drops the last result.
foldM_ :: Monad m => (b -> a -> m b) -> b -> [a] -> m ()
foldM_ f z xs = foldM f z xs >> return ()

-- Does an action that gives a pair for each element, and lists the first parts and the second
-- parts.
mapAndUnzipM :: Applicative f => (a -> f (b, c)) -> [a] -> f ([b], [c])
mapAndUnzipM f xs = unzip <$> sequenceA (map f xs)

-- Does an action for the two elements at each index, as far as the shorter list goes, and lists the
-- results.
zipWithM :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

-- As `zipWithM`, and drops the results.
zipWithM_ :: Applicative f => (a -> b -> f c) -> [a] -> [b] -> f ()
zipWithM_ f xs ys = sequenceA_ (zipWith f xs ys)

-- Does the action that many times, and lists the results: `replicateM 2 "ab"` gives
-- `["aa", "ab", "ba", "bb"]`.
replicateM :: Applicative f => Int -> f a -> f [a]
replicateM n action = sequenceA (replicate n action)

-- Does the action that many times, and drops the results.
replicateM_ :: Applicative f => Int -> f a -> f ()
replicateM_ n action = if n <= 0 then pure () else action *> replicateM_ (n - 1) action
