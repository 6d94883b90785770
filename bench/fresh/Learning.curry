-- Floats in lists: clusters by k-means, a least-squares fit by elimination, and a small neural network.
-- The code is overloaded, so that each language picks its default type, which is a double in both.
module Learning where

import Data.List (last, maximumBy, minimumBy, sum, transpose)

type Vector a = [a]
type Matrix a = [[a]]

dot :: Num a => Vector a -> Vector a -> a
dot xs ys = sum (zipWith (*) xs ys)

times :: Num a => Matrix a -> Vector a -> Vector a
times matrix xs = map (dot xs) matrix

distance :: Num a => Vector a -> Vector a -> a
distance xs ys = let gaps = zipWith (-) xs ys in dot gaps gaps

comparing :: Ord b => (a -> b) -> a -> a -> Ordering
comparing key a b = compare (key a) (key b)

noise :: Fractional a => Int -> [a]
noise = map (\n -> fromIntegral (n `mod` 2001) / 1000 - 1) . tail . iterate (\n -> n * 48271 `mod` 2147483647)

chunks :: Int -> [a] -> [[a]]
chunks size xs = take size xs : chunks size (drop size xs)

-- Clusters.

centre :: Fractional a => [Vector a] -> Vector a
centre points = map (\column -> sum column / fromIntegral (length points)) (transpose points)

nearest :: (Num a, Ord a) => [Vector a] -> Vector a -> (Int, a)
nearest centres point = minimumBy (comparing snd) (zip [0 ..] (map (distance point) centres))

improve :: (Fractional a, Ord a) => [Vector a] -> [Vector a] -> [Vector a]
improve points centres = [centre members | members <- groups, not (null members)]
  where
    labelled = [(fst (nearest centres point), point) | point <- points]
    groups   = [[point | (label, point) <- labelled, label == n] | n <- [0 .. length centres - 1]]

spread :: (Fractional a, Ord a) => Int -> [Vector a] -> a
spread count points = sum (map (snd . nearest centres) points)
  where centres = iterate (improve points) (take count points) !! 30

-- Least squares.

-- Each row ends in its right-hand side.
solve :: (Fractional a, Ord a) => Matrix a -> Vector a
solve rows
  | null rows = []
  | otherwise = (last pivot - dot (tail pivot) rest) / head pivot : rest
  where
    (best, pivot) = maximumBy (comparing (abs . head . snd)) (zip [0 :: Int ..] rows)
    rest          = solve [eliminate row | (n, row) <- zip [0 ..] rows, n /= best]
    eliminate row = zipWith (\x p -> x - p * head row / head pivot) (tail row) (tail pivot)

fit :: (Fractional a, Ord a) => Matrix a -> Vector a -> Vector a
fit samples results = solve [times columns column ++ [dot column results] | column <- columns]
  where columns = transpose samples

-- A network with one hidden layer.

data Layer a = Layer { weights :: Matrix a, biases :: Vector a }

activate :: Floating a => Layer a -> Vector a -> Vector a
activate layer inputs = map sigmoid (zipWith (+) (biases layer) (weights layer `times` inputs))
  where sigmoid x = 1 / (1 + exp (negate x))

adjust :: Fractional a => Vector a -> Vector a -> Layer a -> Layer a
adjust inputs errors layer = total `seq` Layer newWeights newBiases
  where
    newWeights = [zipWith (\w x -> w - 0.5 * e * x) row inputs | (row, e) <- zip (weights layer) errors]
    newBiases  = zipWith (\b e -> b - 0.5 * e) (biases layer) errors
    total      = sum newBiases + sum (map sum newWeights)

train :: Floating a => (Layer a, Layer a) -> (Vector a, Vector a) -> (Layer a, Layer a)
train (first, second) (inputs, wanted) = newFirst `seq` newSecond `seq` (newFirst, newSecond)
  where
    hidden       = activate first inputs
    outputs      = activate second hidden
    slope y e    = e * y * (1 - y)
    outputErrors = zipWith slope outputs (zipWith (-) outputs wanted)
    hiddenErrors = zipWith slope hidden (transpose (weights second) `times` outputErrors)
    newFirst     = adjust inputs hiddenErrors first
    newSecond    = adjust hidden outputErrors second

newLayer :: Fractional a => Int -> Int -> Layer a
newLayer inputs outputs = Layer (take outputs (chunks inputs (noise inputs))) (take outputs (noise outputs))

-- How many of the points it puts on the right side of a sphere.
learnt :: (Floating a, Ord a) => [Vector a] -> Int
learnt points = length [() | point <- points, isInside point == (head (predict point) > 0.5)]
  where
    isInside point  = dot point point < 1.3
    examples        = [(point, [if isInside point then 1 else 0]) | point <- points]
    (first, second) = foldl train (newLayer 4 10, newLayer 10 1) (concat (replicate 20 examples))
    predict         = activate second . activate first

main :: IO ()
main = print
  [ round (spread 12 points)
  , round (1000 * sum (fit samples (map (dot (map fromIntegral [1 .. 40 :: Int])) samples)))
  , learnt points ]
  where
    points  = take 4000 (chunks 4 (noise 1))
    samples = take 3000 (chunks 40 (noise 2))
