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

-- The first element that passes the test: `find even [1, 2, 4]` gives `Just 2`.
find :: (a -> Bool) -> [a] -> Maybe a
find _ []       = Nothing
find p (x : xs) = if p x then Just x else find p xs

-- The index of the first element that passes the test, counted from 0.
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = find (const True) (findIndices p xs)

-- The indices of all elements that pass the test: `findIndices even [1, 2, 4]` gives `[1, 2]`.
findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = indicesFrom 0 p xs

indicesFrom :: Int -> (a -> Bool) -> [a] -> [Int]
indicesFrom _     _ []       = []
indicesFrom index p (x : xs) = index `seq` if p x then index : later else later
  where later = indicesFrom (index + 1) p xs

-- The index of the first equal element: `elemIndex 'b' "abb"` gives `Just 1`.
elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

-- The indices of all equal elements, counted from 0.
elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

-- Whether the second list starts with the first.
isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf []       _        = True
isPrefixOf (_ : _)  []       = False
isPrefixOf (x : xs) (y : ys) = x == y && isPrefixOf xs ys

-- Whether the second list ends with the first.
isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf part whole = lead part whole
  where
    -- One walk keeps as far ahead of the other as the part is long, so the whole is not held.
    lead []       ahead       = trail whole ahead
    lead (_ : _)  []          = False
    lead (_ : xs) (_ : ahead) = lead xs ahead
    trail rest       []          = part == rest
    trail (_ : rest) (_ : ahead) = trail rest ahead

-- Whether the first list stands somewhere in the second, with no gap.
isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf part whole = any (isPrefixOf part) (tails whole)

----------------------------------------------------------------------------------------------------
-- Lists as sets

-- Keeps only the first of equal elements: `nub "abac"` gives `"abc"`. It takes quadratic time.
nub :: Eq a => [a] -> [a]
nub xs = nubBy (==) xs

-- As `nub`, with this test of equality.
nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = unseen [] list
  where
    unseen _ [] = []
    unseen seen (x : xs)
      | any (\y -> same y x) seen = unseen seen xs
      | otherwise                 = x : unseen (x : seen) xs

-- Removes the first equal element, if there is one: `delete 'a' "baa"` gives `"ba"`.
delete :: Eq a => a -> [a] -> [a]
delete x xs = deleteBy (==) x xs

-- As `delete`, with this test of equality.
deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _    _ []       = []
deleteBy same x (y : ys) = if same x y then ys else y : deleteBy same x ys

-- Deletes each element of the second list from the first, once: `"aabc" \\ "ac"` gives `"ab"`.
(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ ys = withoutEach (==) xs ys

withoutEach :: (a -> a -> Bool) -> [a] -> [a] -> [a]
withoutEach _    xs []       = xs
withoutEach same xs (y : ys) = withoutEach same (deleteBy same y xs) ys

-- The elements that only the first list has, then the second list: `union "abc" "bd"` gives
-- `"acbd"`.
union :: Eq a => [a] -> [a] -> [a]
union xs ys = filter (not . (`elem` ys)) xs ++ ys

-- The first list, then the elements that only the second has, once each: `unionBy (==) "abc" "bd"`
-- gives `"abcd"`.
unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy same xs ys = xs ++ withoutEach same (nubBy same ys) xs

-- The elements of the first list that the second has too: `intersect "abca" "ac"` gives `"aca"`.
intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = filter (`elem` ys) xs

-- As `intersect`, with this test of equality.
intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy same xs ys = if null xs || null ys then [] else filter (\x -> any (same x) ys) xs

----------------------------------------------------------------------------------------------------
-- Parts

-- The last element. It fails on the empty list.
last :: [a] -> a
last (x : xs) = if null xs then x else last xs

-- All but the last element. It fails on the empty list.
init :: [a] -> [a]
init (x : xs) = if null xs then [] else x : init xs

-- Each start of the list, the shortest first: `inits "ab"` gives `["", "a", "ab"]`.
inits :: [a] -> [[a]]
inits []           = [[]]
inits list@(_ : _) = [] : zipWith (\size _ -> take size list) [1 ..] list

-- Each end of the list, the longest first: `tails "ab"` gives `["ab", "b", ""]`.
tails :: [a] -> [[a]]
tails []            = [[]]
tails list@(_ : xs) = list : tails xs

-- The elements that pass the test, and the others: `partition odd [1, 2, 3]` gives `([1, 3], [2])`.
partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ []       = ([], [])
partition p (x : xs) = if p x then (x : fst rest, snd rest) else (fst rest, x : snd rest)
  where rest = partition p xs

-- The runs of equal elements: `group "aaba"` gives `["aa", "b", "a"]`.
group :: Eq a => [a] -> [[a]]
group xs = groupBy (==) xs

-- As `group`. The test is between the first element of a run and each later one.
groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _    []       = []
groupBy same (x : xs) = let (run, rest) = span (same x) xs in (x : run) : groupBy same rest

-- The pieces between the elements that pass the test, empty ones included: `split (== ',') "a,,b"`
-- gives `["a", "", "b"]`.
split :: (a -> Bool) -> [a] -> [[a]]
split _ [] = [[]]
split isSeparator (x : xs)
  | isSeparator x = [] : split isSeparator xs
  | otherwise     = x `startsFirst` split isSeparator xs

-- The pieces between the occurrences of a separator: `splitOn ", " "a, b"` gives `["a", "b"]`. An
-- empty separator is an error.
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

-- Puts an element in place of the one at an index, if there is one: `replace 'x' 1 "abc"` gives
-- `"axc"`.
replace :: a -> Int -> [a] -> [a]
replace _   _     []       = []
replace new index (x : xs) = if index == 0 then new : xs else x : replace new (index - 1) xs

-- Puts an element between each two: `intersperse '-' "abc"` gives `"a-b-c"`.
intersperse :: a -> [a] -> [a]
intersperse _         []       = []
intersperse separator (x : xs) = if null xs then [x] else x : separator : intersperse separator xs

-- Joins lists, with a separator between each two: `intercalate ", " ["a", "b"]` gives `"a, b"`.
intercalate :: [a] -> [[a]] -> [a]
intercalate separator xss = concat (intersperse separator xss)

-- The columns of the rows. A row that is too short for a column is left out of it:
-- `transpose ["abc", "d", "ef"]` gives `["ade", "bf", "c"]`.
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

-- Every order of the elements. All the orders of the first n come before any that moves a later
-- one, so the list may be infinite.
permutations :: [a] -> [[a]]
permutations list = list : moving [] list
  where
    moving _      []       = []
    moving passed (x : xs) = concatMap (placed x xs) (permutations passed) ++ moving (x : passed) xs
    placed _ _    []             = []
    placed x rest front@(y : ys) = (x : front ++ rest) : map (y :) (placed x rest ys)

-- The elements from the least to the greatest. Equal ones keep their order.
sort :: Ord a => [a] -> [a]
sort xs = sortBy (<=) xs

-- A stable merge sort. The test says whether two elements are in order, as `<=` does:
-- `sortBy (>=) [1, 3, 2]` gives `[3, 2, 1]`.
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

-- Puts an element before the first with which it is in order: `insertBy (<=) 2 [1, 3]` gives
-- `[1, 2, 3]`.
insertBy :: (a -> a -> Bool) -> a -> [a] -> [a]
insertBy _       x []            = [x]
insertBy inOrder x list@(y : ys) = if inOrder x y then x : list else y : insertBy inOrder x ys

----------------------------------------------------------------------------------------------------
-- Folding and unfolding

-- A left fold in constant space.
accumulate :: (b -> a -> b) -> b -> [a] -> b
accumulate _ z []       = z
accumulate f z (x : xs) = let next = f z x in next `seq` accumulate f next xs

-- Adds up the numbers, in constant space. For none it is 0.
sum :: Num a => [a] -> a
sum xs = accumulate (+) 0 xs

-- Multiplies the numbers, in constant space. For none it is 1.
product :: Num a => [a] -> a
product xs = accumulate (*) 1 xs

-- The greatest element. It fails on the empty list.
maximum :: Ord a => [a] -> a
maximum (x : xs) = accumulate max x xs

-- The least element. It fails on the empty list.
minimum :: Ord a => [a] -> a
minimum (x : xs) = accumulate min x xs

-- The greatest element by this comparison, and of equal ones the last. It fails on the empty list.
maximumBy :: (a -> a -> Ordering) -> [a] -> a
maximumBy order (x : xs) = accumulate (\best y -> if order best y == GT then best else y) x xs

-- The least element by this comparison, and of equal ones the first. It fails on the empty list.
minimumBy :: (a -> a -> Ordering) -> [a] -> a
minimumBy order (x : xs) = accumulate (\best y -> if order best y == GT then y else best) x xs

-- Each result on the way of `foldl`: `scanl (+) 0 [1, 2, 3]` gives `[0, 1, 3, 6]`.
scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z list = z : case list of
  []     -> []
  x : xs -> scanl f (f z x) xs

-- As `scanl`, starting with the first element: `scanl1 (+) [1, 2, 3]` gives `[1, 3, 6]`.
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ []       = []
scanl1 f (x : xs) = scanl f x xs

-- The result of `foldr` for each end of the list: `scanr (+) 0 [1, 2, 3]` gives `[6, 5, 3, 0]`.
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z []       = [z]
scanr f z (x : xs) = let later = scanr f z xs in f x (head later) : later

-- As `scanr`, ending with the last element: `scanr1 (+) [1, 2, 3]` gives `[6, 5, 3]`.
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ []       = []
scanr1 f (x : xs) = if null xs then [x] else let later = scanr1 f xs in f x (head later) : later

-- Maps while passing a state along from the left: `mapAccumL (\s x -> (s + x, s)) 0 [1, 2, 3]`
-- gives `(6, [0, 1, 3])`.
mapAccumL :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumL _ state []       = (state, [])
mapAccumL f state (x : xs) = (fst rest, snd step : snd rest)
  where step = f state x
        rest = mapAccumL f (fst step) xs

-- Maps while passing a state along from the right: `mapAccumR (\s x -> (s + x, s)) 0 [1, 2, 3]`
-- gives `(6, [5, 3, 0])`.
mapAccumR :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumR _ state []       = (state, [])
mapAccumR f state (x : xs) = (fst step, snd step : snd rest)
  where rest = mapAccumR f state xs
        step = f (fst rest) x

-- The list again and again: `take 5 (cycle "ab")` gives `"ababa"`. It fails on the empty list.
cycle :: [a] -> [a]
cycle xs@(_ : _) = let loop = xs ++ loop in loop

-- Builds a list from a state. Each step gives an element and the next state, or Nothing to end:
-- `unfoldr (\n -> if n > 0 then Just (n, n - 1) else Nothing) 3` gives `[3, 2, 1]`.
unfoldr :: (s -> Maybe (a, s)) -> s -> [a]
unfoldr step state = case step state of
  Nothing        -> []
  Just (x, next) -> x : unfoldr step next
