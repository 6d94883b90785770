-- Overlapping rules have the same values whether or not their guards exclude each other.
-- build: together

larger, tie :: Int -> Int -> Int
larger x y | x >= y = x
larger x y | y >  x = y
tie x y | x >= y = x
tie x y | x <= y = y

factorial :: Int -> Int
factorial 0         = 1
factorial n | n > 0 = n * factorial (n - 1)

side :: Float -> Ordering
side x | x <  0  = LT
side x | x == 0  = EQ
side x | x >= 0  = GT

near :: Int -> String
near n | n < 1  = "below one"
near n | n > 0  = "above zero"
near n | n <= 1 = "at most one"

split :: (a -> Bool) -> a -> Either a a
split p x | p x       = Left x
split p x | not (p x) = Right x

merge :: [Int] -> [Int] -> [Int]
merge []       ys                = ys
merge xs       []                = xs
merge (x : xs) (y : ys) | x <= y = x : merge xs (y : ys)
merge (x : xs) (y : ys) | x >  y = y : merge (x : xs) ys

final :: [a] -> a
final [x]      = x
final (_ : xs) = final xs

firstOrAny :: Int -> Int -> Int
firstOrAny x _ | x > 0 = x
firstOrAny _ y | y > 0 = y

-- goal: nested
-- skip: stress: it is deep
nested :: (Int, Int)
nested = (foldr larger 0 [1 .. 1000], foldr tie 0 [1 .. 1000])

-- goal: ties
ties :: Int
ties = tie 1 (0 ? 1 ? 2)

-- goal: literals
literals :: Int
literals = factorial (5 ? -1 ? 0)

-- goal: floats
floats :: Ordering
floats = side (0 / 0 ? -0.0 ? 1)

-- goal: bounds
bounds :: (Int, String)
bounds = (n, near n) where n = 0 ? 1 ? 2

-- goal: lawless
lawless :: Either Int Int
lawless = split (\_ -> True ? False ? False) (1 ? 2)

-- goal: merged
merged :: [Int]
merged = merge [1, 4] [2, 3] ? merge [] []

-- goal: lazy
lazy :: Int
lazy = final [failed, 1 ? 2] ? firstOrAny failed 3 ? firstOrAny 4 failed ? head (merge [5] (6 : failed))

-- A choice without guards keeps the order of its alternatives.
-- goal: unguarded
-- order: exact
unguarded :: Int
unguarded = n ? n + 1 where n = 10 ? 20
