-- Maps and sets: weight-balanced trees and a heap, for shortest paths and strong components.
module Graphs where

import Data.List (maximum, sum)
import Data.Maybe (fromMaybe, isJust)

data Map k v = Tip | Bin Int k v (Map k v) (Map k v)

size :: Map k v -> Int
size Tip             = 0
size (Bin n _ _ _ _) = n

bin :: k -> v -> Map k v -> Map k v -> Map k v
bin k v l r = let n = size l + size r + 1 in n `seq` Bin n k v l r

balance :: k -> v -> Map k v -> Map k v -> Map k v
balance k v l r
  | size l + size r <= 1 = bin k v l r
  | size r > 3 * size l  = rotateLeft k v l r
  | size l > 3 * size r  = rotateRight k v l r
  | otherwise            = bin k v l r

rotateLeft, rotateRight :: k -> v -> Map k v -> Map k v -> Map k v
rotateLeft k v l (Bin _ k' v' inner outer) = case inner of
  Bin n k'' v'' a b | n >= 2 * size outer -> bin k'' v'' (bin k v l a) (bin k' v' b outer)
  _                                       -> bin k' v' (bin k v l inner) outer
rotateRight k v (Bin _ k' v' outer inner) r = case inner of
  Bin n k'' v'' a b | n >= 2 * size outer -> bin k'' v'' (bin k' v' outer a) (bin k v b r)
  _                                       -> bin k' v' outer (bin k v inner r)

find :: Ord k => k -> Map k v -> Maybe v
find _ Tip = Nothing
find key (Bin _ k v l r) = case compare key k of
  LT -> find key l
  GT -> find key r
  EQ -> Just v

insertWith :: Ord k => (v -> v -> v) -> k -> v -> Map k v -> Map k v
insertWith _ key new Tip = Bin 1 key new Tip Tip
insertWith f key new (Bin n k v l r) = case compare key k of
  LT -> balance k v (insertWith f key new l) r
  GT -> balance k v l (insertWith f key new r)
  EQ -> Bin n key (f new v) l r

insert :: Ord k => k -> v -> Map k v -> Map k v
insert = insertWith const

fromListWith :: Ord k => (v -> v -> v) -> [(k, v)] -> Map k v
fromListWith f = foldl (\m (k, v) -> insertWith f k v m) Tip

foldrWithKey :: (k -> v -> b -> b) -> b -> Map k v -> b
foldrWithKey _ z Tip             = z
foldrWithKey f z (Bin _ k v l r) = foldrWithKey f (f k v (foldrWithKey f z r)) l

toList :: Map k v -> [(k, v)]
toList = foldrWithKey (\k v rest -> (k, v) : rest) []

newtype Set a = Set (Map a ())

emptySet :: Set a
emptySet = Set Tip

member :: Ord a => a -> Set a -> Bool
member x (Set m) = isJust (find x m)

add :: Ord a => a -> Set a -> Set a
add x (Set m) = Set (insert x () m)

data Heap a = Empty | Heap a [Heap a]

meld :: Ord a => Heap a -> Heap a -> Heap a
meld a b = case (a, b) of
  (Empty, _) -> b
  (_, Empty) -> a
  (Heap x xs, Heap y ys) | x <= y    -> Heap x (b : xs)
                         | otherwise -> Heap y (a : ys)

push :: Ord a => a -> Heap a -> Heap a
push x = meld (Heap x [])

pop :: Ord a => Heap a -> Maybe (a, Heap a)
pop Empty         = Nothing
pop (Heap x rest) = Just (x, pairs rest)
  where pairs heaps = case heaps of
          []           -> Empty
          [h]          -> h
          a : b : more -> meld (meld a b) (pairs more)

type Place = (Int, Int)
type Graph n = Map n [(n, Int)]

edgesFrom :: Ord n => Graph n -> n -> [(n, Int)]
edgesFrom graph node = fromMaybe [] (find node graph)

dijkstra :: Ord n => Graph n -> n -> Map n Int
dijkstra graph start = go (push (0, start) Empty) Tip
  where
    go queue settled = case pop queue of
      Nothing -> settled
      Just ((cost, node), rest)
        | isJust (find node settled) -> go rest settled
        | otherwise -> go (foldr push rest [(cost + w, next) | (next, w) <- edgesFrom graph node])
                          (insert node cost settled)

-- The nodes that are not seen yet, the last to be finished first.
postorder :: Ord n => Graph n -> (Set n, [n]) -> n -> (Set n, [n])
postorder graph (seen, done) node
  | member node seen = (seen, done)
  | otherwise = let (seen', done') = foldl (postorder graph) (add node seen, done)
                                           (map fst (edgesFrom graph node))
                in (seen', node : done')

transposed :: Ord n => Graph n -> Graph n
transposed graph = fromListWith (++) [(b, [(a, w)]) | (a, edges) <- toList graph, (b, w) <- edges]

components :: Ord n => Graph n -> [[n]]
components graph = collect emptySet order
  where
    order = snd (foldl (postorder graph) (emptySet, []) (map fst (toList graph)))
    backwards = transposed graph
    collect _ [] = []
    collect seen (node : rest) = case postorder backwards (seen, []) node of
      (seen', [])    -> collect seen' rest
      (seen', found) -> found : collect seen' rest

-- A square town in which some streets are one-way or closed.
town :: Int -> Int -> Graph Place
town side seed = fromListWith (++)
  [ ((x, y), [((x + dx, y + dy), 1 + noise `mod` 9)])
  | x <- [1 .. side], y <- [1 .. side], (dx, dy) <- [(1, 0), (0, 1), (-1, 0), (0, -1)]
  , inside (x + dx), inside (y + dy)
  , let noise = (x * 7919 + y * 104729 + dx * 31 + dy * 57 + seed) ^ (2 :: Int) `mod` 1009
  , noise `mod` 4 /= 0 ]
  where inside n = n >= 1 && n <= side

survey :: Int -> (Int, Int, Int)
survey seed = (sum (map snd (toList distances)), length parts, maximum (map length parts))
  where graph = town 60 seed
        distances = dijkstra graph (30, 30)
        parts = components graph

main :: IO ()
main = print (foldl combine (0, 0, 0) (map survey [1 .. 16]))
  where combine (a, b, c) (x, y, z) = (a + x, b + y, max c z)
