-- Code written against type classes: a state monad numbers trees and draws random numbers.
module Classes where

newtype State s a = State (s -> (a, s))

runState :: State s a -> s -> (a, s)
runState (State f) = f

instance Functor (State s) where
  fmap f m = m >>= \x -> return (f x)

instance Applicative (State s) where
  pure x = State (\s -> (x, s))
  mf <*> mx = mf >>= \f -> fmap f mx

instance Monad (State s) where
  return = pure
  m >>= k = State (\s -> case runState m s of (x, s') -> runState (k x) s')

class Monad m => MonadRandom m where
  below :: Int -> m Int

class Generator g where
  next :: g -> (Int, g)

data Congruential = Congruential Int

instance Generator Congruential where
  next (Congruential seed) = new `seq` (new `div` 65536, Congruential new)
    where new = (seed * 1103515245 + 12345) `mod` 2147483648

instance Generator g => MonadRandom (State g) where
  below bound = State (\g -> case next g of (n, g') -> (n `mod` bound, g'))

class Summary s where
  single  :: Int -> s
  combine :: s -> s -> s

data Total = Total Int
data Largest = Largest Int

instance Summary Total where
  single = Total
  combine (Total a) (Total b) = Total (a + b)

instance Summary Largest where
  single = Largest
  combine (Largest a) (Largest b) = Largest (max a b)

instance (Summary a, Summary b) => Summary (a, b) where
  single n = (single n, single n)
  combine (a, b) (c, d) = (combine a c, combine b d)

data Tree a = Leaf a | Fork (Tree a) (Tree a)

grow :: MonadRandom m => Int -> m (Tree Int)
grow depth
  | depth == 0 = fmap Leaf (below 1000)
  | otherwise  = do
      left  <- grow (depth - 1)
      right <- grow (depth - 1)
      return (Fork left right)

visit :: Monad m => (a -> m b) -> Tree a -> m (Tree b)
visit f (Leaf x)   = fmap Leaf (f x)
visit f (Fork l r) = pure Fork <*> visit f l <*> visit f r

weigh :: Num n => n -> State n n
weigh x = State (\place -> (x * place, place + 1))

summarise :: Summary s => Tree Int -> s
summarise (Leaf n)   = single n
summarise (Fork l r) = combine (summarise l) (summarise r)

rounds :: MonadRandom m => Int -> Int -> m Int
rounds count score
  | count == 0 = return score
  | otherwise  = do
      tree <- grow 10
      case summarise (fst (runState (visit weigh tree) 1)) of
        (Total total, Largest largest) -> rounds (count - 1) $! (score + total + largest)

main :: IO ()
main = print (fst (runState (rounds 4000 0) (Congruential 42)))
