-- Operations on lists beyond the Prelude's. Those that need an element fail on the empty list.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
module Data.List
  ( -- Searching
    find, findIndex, findIndices, elemIndex, elemIndices, isPrefixOf, isSuffixOf, isInfixOf
    -- Lists as sets
  , nub, nubBy, delete, deleteBy, (\\), union, unionBy, intersect, intersectBy
    -- Parts
  , last, init, inits, tails, partition, group, groupBy, split, splitOn
    -- Rearranging
  , replace, intersperse, intercalate, transpose, diagonal, permutations, sort, sortBy, insertBy
    -- Folding and unfolding
  , sum, product, maximum, minimum, maximumBy, minimumBy
  , scanl, scanl1, scanr, scanr1, mapAccumL, mapAccumR, cycle, unfoldr
  ) where

infix 5 \\

----------------------------------------------------------------------------------------------------
-- Searching

find :: (a -> Bool) -> [a] -> Maybe a
find _ []       = Nothing
find p (x : xs) = if p x then Just x else find p xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = find (const True) (findIndices p xs)

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = indicesFrom 0 p xs

indicesFrom :: Int -> (a -> Bool) -> [a] -> [Int]
indicesFrom _     _ []       = []
indicesFrom index p (x : xs) = index `seq` if p x then index : later else later
  where later = indicesFrom (index + 1) p xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf part whole = lead part whole
  where
    -- One walk keeps as far ahead of the other as the part is long, so the whole is not held.
    lead []       ahead       = trail whole ahead
    lead (_ : _)  []          = False
    lead (_ : xs) (_ : ahead) = lead xs ahead
    trail rest       []          = part == rest
    trail (_ : rest) (_ : ahead) = trail rest ahead

isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf part whole = any (isPrefixOf part) (tails whole)

----------------------------------------------------------------------------------------------------
-- Lists as sets

-- Keeps the first of equal elements.
nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = unseen [] list
  where
    unseen _ [] = []
    unseen seen (x : xs)
      | any (\y -> same y x) seen = unseen seen xs
      | otherwise                 = x : unseen (x : seen) xs

-- Removes the first occurrence.
delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = withoutEach (==) xs ys

withoutEach :: (a -> a -> Bool) -> [a] -> [a] -> [a]
withoutEach _    xs []       = xs
withoutEach same xs (y : ys) = withoutEach same (deleteBy same y xs) ys

-- The elements that only the first list has, then the second list.
union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (not . (`elem` ys)) xs ++ ys

-- The first list, then the elements that only the second has, once each.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ withoutEach same (nubBy same ys) xs

intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs

----------------------------------------------------------------------------------------------------
-- Parts

last :: [a] -> a
last (x : xs) = if null xs then x else last xs

init :: [a] -> [a]
init (x : xs) = if null xs then [] else x : init xs

inits :: [a] -> [[a]]
inits []           = [[]]
inits list@(_ : _) = [] : zipWith (\size _ -> take size list) [1 ..] list

tails :: [a] -> [[a]]
tails []            = [[]]
tails list@(_ : xs) = list : tails xs

-- The elements that satisfy the predicate, and the others.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ []       = ([], [])
partition p (x : xs) = if p x then (x : fst rest, snd rest) else (fst rest, x : snd rest)
  where rest = partition p xs

-- The runs of equal elements.
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []       = []
groupBy same (x : xs) = let (run, rest) = span (same x) xs in (x : run) : groupBy same rest

-- The pieces between separators, empty ones included.
split :: (a -> Bool) -> [a] -> [[a]]
split _ [] = [[]]
split isSeparator (x : xs)
  | isSeparator x = [] : split isSeparator xs
  | otherwise     = x `startsFirst` split isSeparator xs

splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn []                _    = error "Data.List.splitOn: the separator is empty"
splitOn separator@(_ : _) list = pieces list
  where
    pieces [] = [[]]
    pieces rest@(x : xs)
      | separator `isPrefixOf` rest = [] : pieces (drop (length separator) rest)
      | otherwise                   = x `startsFirst` pieces xs

startsFirst :: a -> [[a]] -> [[a]]
startsFirst x pieces = (x : head pieces) : tail pieces

----------------------------------------------------------------------------------------------------
-- Rearranging

-- Puts an element in place of the one at an index, if there is one.
replace :: a -> Int -> [a] -> [a]
replace _   _     []       = []
replace new index (x : xs) = if index == 0 then new : xs else x : replace new (index - 1) xs

intersperse :: a -> [a] -> [a]
intersperse _         []       = []
intersperse separator (x : xs) = if null xs then [x] else x : separator : intersperse separator xs

intercalate :: [a] -> [[a]] -> [a]
intercalate separator xss = concat (intersperse separator xss)

-- Rows that are too short for a column are left out of it.
transpose :: [[a]] -> [[a]]
transpose rows = case filter (not . null) rows of
  []           -> []
  left@(_ : _) -> map head left : transpose (map tail left)

-- Every element of every row, even if there is no end to either: round n takes one element from
-- each of the first n rows that are not empty.
diagonal :: [[a]] -> [a]
diagonal rows = rounds [] (filter (not . null) rows)
  where
    rounds begun waiting = map head begun ++ case waiting of
        []          -> if null going then [] else rounds going []
        row : later -> rounds (going ++ [row]) later
      where going = filter (not . null) (map tail begun)

-- All the orders of the first n elements come before any that moves a later one, so the list may be
-- infinite.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _      []       = []
    moving passed (x : xs) = concatMap (placed x xs) (permutations passed) ++ moving (x : passed) xs
    placed _ _    []             = []
    placed x rest front@(y : ys) = (x : front ++ rest) : map (y :) (placed x rest ys)

sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

-- A stable merge sort. The predicate says whether two elements are in order, as `<=` does.
sortBy :: (a -> a -> Bool) -> [a] -> [a]
sortBy inOrder list = mergeAll (map (: []) list)
  where
    mergeAll []                = []
    mergeAll runs@(run : more) = if null more then run else mergeAll (mergePairs runs)
    mergePairs runs = case runs of
      xs : ys : more -> merge xs ys : mergePairs more
      _              -> runs
    merge []            right          = right
    merge left@(_ : _)  []             = left
    merge left@(x : xs) right@(y : ys) =
      if inOrder x y then x : merge xs right else y : merge left ys

insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _       x []            = [x]
insertBy inOrder x list@(y : ys) = if inOrder x y then x : list else y : insertBy inOrder x ys

----------------------------------------------------------------------------------------------------
-- Folding and unfolding

-- A left fold in constant space.
accumulate :: (b -> a -> b) -> b -> [a] -> b
accumulate _ z []       = z
accumulate f z (x : xs) = let next = f z x in next `seq` accumulate f next xs

sum, product :: Num a => [a] -> a
sum xs = accumulate (+) 0 xs
product xs = accumulate (*) 1 xs

maximum, minimum :: Ord a => [a] -> a
maximum (x : xs) = accumulate max x xs
minimum (x : xs) = accumulate min x xs

-- Of equal elements, the last is the greatest and the first is the least.
maximumBy, minimumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = accumulate (\best y -> if order best y == GT then best else y) x xs
minimumBy order (x : xs) = accumulate (\best y -> if order best y == GT then y else best) x xs

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z list = z : case list of
  []     -> []
  x : xs -> scanl f (f z x) xs

scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z []       = [z]
scanr f z (x : xs) = let later = scanr f z xs in f x (head later) : later

scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []       = []
scanr1 f (x : xs) = if null xs then [x] else let later = scanr1 f xs in f x (head later) : later

-- Maps while passing a state along, from the left or from the right.
mapAccumL, mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) = (fst rest, snd step : snd rest)
  where step = f state x
        rest = mapAccumL f (fst step) xs

mapAccumR _ state []       = (state, [])
mapAccumR f state (x : xs) = (fst step, snd step : snd rest)
  where rest = mapAccumR f state xs
        step = f (fst rest) x

cycle :: [a] -> [a]
cycle xs@(_ : _) = let loop = xs ++ loop in loop

unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr step state = case step state of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
