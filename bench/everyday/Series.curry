-- Instances of the number classes: fractions, power series as lazy lists, matrices, and digits of pi.
-- No type of integers is named, so that Haskell takes Integer.
module Series where

import Data.List (sum, transpose)

-- What both languages' Num have in common.
class Ring a where
  zero, one :: a
  (<+>), (<.>) :: a -> a -> a
  minus :: a -> a

infixl 6 <+>
infixl 7 <.>

class Ring a => Field a where
  inverse :: a -> a

data Fraction a = Fraction a a

euclid :: Integral a => a -> a -> a
euclid a b = if b == 0 then abs a else euclid b (a `rem` b)

(%) :: Integral a => a -> a -> Fraction a
n % d = Fraction (signum d * n `quot` g) (abs d `quot` g)
  where g = euclid n d

instance Show a => Show (Fraction a) where
  show (Fraction n d) = show n ++ "/" ++ show d

instance Integral a => Ring (Fraction a) where
  zero = Fraction 0 1
  one = Fraction 1 1
  Fraction a b <+> Fraction c d = (a * d + c * b) % (b * d)
  Fraction a b <.> Fraction c d = (a * c) % (b * d)
  minus (Fraction a b) = Fraction (negate a) b

instance Integral a => Field (Fraction a) where
  inverse (Fraction a b) = b % a

newtype Residue = Residue Int

prime :: Int
prime = 998244353

instance Show Residue where
  show (Residue n) = show n

instance Ring Residue where
  zero = Residue 0
  one = Residue 1
  Residue a <+> Residue b = Residue ((a + b) `mod` prime)
  Residue a <.> Residue b = Residue (a * b `mod` prime)
  minus (Residue a) = Residue (negate a `mod` prime)

instance Field Residue where
  inverse a = power (<.>) one a (prime - 2)

power :: (a -> a -> a) -> a -> a -> Int -> a
power times unit x n
  | n == 0    = unit
  | even n    = power times unit (times x x) (n `div` 2)
  | otherwise = times x (power times unit x (n - 1))

data Series a = a :> Series a

infixr 5 :>

instance Functor Series where
  fmap f (a :> as') = f a :> fmap f as'

instance Ring a => Ring (Series a) where
  zero = let zeros = zero :> zeros in zeros
  one = one :> zero
  (a :> f) <+> (b :> g) = a <+> b :> f <+> g
  (a :> f) <.> whole@(b :> g) = a <.> b :> fmap (a <.>) g <+> f <.> whole
  minus = fmap minus

instance Field a => Field (Series a) where
  inverse (a :> f) = let r = inverse a
                         result = r :> fmap (minus r <.>) (f <.> result)
                     in result

integral :: Field a => Series a -> Series a
integral f = zero :> go one f
  where go n (a :> g) = a <.> inverse n :> go (n <+> one) g

coefficient :: Int -> Series a -> a
coefficient n (a :> f) = if n == 0 then a else coefficient (n - 1) f

tangent :: Field a => Series a
tangent = sine <.> inverse cosine
  where sine = integral cosine
        cosine = one <+> minus (integral sine)

trees :: Ring a => Series a
trees = let t = one :> t <.> t in t

multiply :: Ring a => [[a]] -> [[a]] -> [[a]]
multiply a b = [[foldr (<+>) zero (zipWith (<.>) row column) | column <- columns] | row <- a]
  where columns = transpose b

walks :: Int -> Int -> Residue
walks size steps = head (head (power multiply identity adjacent steps))
  where identity = table (==)
        adjacent = table (\i j -> abs (i - j) <= 2)
        table holds = [[if holds i j then one else zero | j <- [1 .. size]] | i <- [1 .. size]]

-- Gibbons's spigot.
piDigits :: Integral a => [a]
piDigits = go 1 0 1 1 3 3
  where go q r t k n l
          | 4 * q + r - t < n * t = n : go (10 * q) (10 * (r - n * t)) t k (10 * (3 * q + r) `div` t - 10 * n) l
          | otherwise = go (q * k) ((2 * q + r) * l) (t * l) (k + 1) ((q * (7 * k + 2) + r * l) `div` (t * l)) (l + 2)

main :: IO ()
main = print
  ( length (show (coefficient 151 tangent <+> 0 % 1))
  , coefficient 801 tangent :: Residue
  , coefficient 800 trees :: Residue
  , walks 40 1000000007
  , sum (take 2000 piDigits) )
