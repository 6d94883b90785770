-- A red-black tree as a finite map: counts pseudo-random keys, then looks keys up.
module RedBlack where

import Data.List (sum)

data Colour = Red | Black
data Map k v = Tip | Node Colour (Map k v) k v (Map k v)

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith merge key value tree = blacken (into tree)
  where
    into Tip = Node Red Tip key value Tip
    into (Node colour l k v r) = case compare key k of
      LT -> balance colour (into l) k v r
      EQ -> Node colour l k (merge value v) r
      GT -> balance colour l k v (into r)
    blacken (Node _ l k v r) = Node Black l k v r

balance :: Colour -> Map k v -> k -> v -> Map k v -> Map k v
balance colour left key value right = case (colour, left, right) of
  (Black, Node Red (Node Red a k v b) k' v' c, d) -> rebuilt a k v b k' v' c key value d
  (Black, Node Red a k v (Node Red b k' v' c), d) -> rebuilt a k v b k' v' c key value d
  (Black, a, Node Red (Node Red b k v c) k' v' d) -> rebuilt a key value b k v c k' v' d
  (Black, a, Node Red b k v (Node Red c k' v' d)) -> rebuilt a key value b k v c k' v' d
  _                                               -> Node colour left key value right
 where
  rebuilt a k1 v1 b k2 v2 c k3 v3 d = Node Red (Node Black a k1 v1 b) k2 v2 (Node Black c k3 v3 d)

find :: Ord k => k -> Map k v -> Maybe v
find _   Tip              = Nothing
find key (Node _ l k v r) = case compare key k of
  LT -> find key l
  EQ -> Just v
  GT -> find key r

height :: Map k v -> Int
height Tip              = 0
height (Node _ l _ _ r) = 1 + max (height l) (height r)

keys :: Int -> [Int]
keys seed = map (\n -> n `div` 256 `mod` 50000) (iterate step seed)
  where step n = (n * 1103515245 + 12345) `mod` 2147483648

tally :: Ord k => Map k Int -> [k] -> Map k Int
tally counts []       = counts
tally counts (k : ks) = (tally $! insertWith (+) k 1 counts) ks

main :: IO ()
main = print (height counts, sum [ maybe 0 id (find k counts) | k <- take 150000 (keys 2) ])
  where counts = tally Tip (take 150000 (keys 1))
