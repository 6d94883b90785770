-- A deterministic function of no arguments is evaluated once. Most of these goals would otherwise take
-- exponential time.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Table (steps)

fibs :: [Int]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

-- goal: recursive
recursive :: Int
recursive = fibs !! 100

-- It takes a dictionary.
lucas = 2 : 1 : zipWith (+) lucas (tail lucas)

-- goal: overloaded
overloaded :: (Int, Float)
overloaded = (lucas !! 100, lucas !! 70)

-- goal: imported
imported :: Int
imported = steps !! 200

ups, downs :: [Int]
ups   = 1 : zipWith (+) ups downs
downs = 2 : zipWith (-) downs ups

-- goal: mutual
mutual :: (Int, Int)
mutual = (ups !! 101, downs !! 101)

memoise :: (Int -> a) -> Int -> a
memoise f = let table = map f [0 ..] in \n -> table !! n

paths :: Int -> Int
paths = memoise (\n -> if n < 2 then 1 else paths (n - 1) + paths (n - 2))

-- goal: function
function :: Int
function = paths 100

tilings :: Int -> Int
tilings n = table !! n
  where table = map count [0 ..]
        count k = if k < 2 then 1 else tilings (k - 1) + tilings (k - 2)

-- goal: local
local :: Int
local = tilings 100

class Series a where
  terms :: [a]

instance Series Int where
  terms = 1 : zipWith (+) terms terms

-- goal: method
method :: Int
method = terms !! 100

-- The instance of Data that this passes has a method that chooses.
changes :: [Bool]
changes = True : False : zipWith differ changes (tail changes)

differ :: Data a => a -> a -> Bool
differ x y = not (x === y)

-- goal: unusedMethod
unusedMethod :: [Bool]
unusedMethod = take 3 (drop 200 changes)

-- The collector drops this table while its entries are being made from each other.
sums :: [Int]
sums = map (\n -> if n < 2 then n else (sums !! (n `div` 2) + sums !! (n `div` 3)) `mod` 1000) [0 ..]

-- goal: dropped
-- args: +RTS --max-heap 4M
dropped :: Int
dropped = foldl (\total n -> total + sums !! n) 0 [1, 1001 .. 20001]

naturals :: [Int]
naturals = [0 ..]

-- goal: stream
-- args: +RTS --max-heap 2M
-- skip: stress: too large for slices of one step
stream :: (Int, Int, Int)
stream = (naturals !! 2000000, length (takeWhile (< 2000000) naturals), naturals !! 2000001)

-- goal: streamInUse
-- args: +RTS --max-heap 2M
-- skip: stress: too large for slices of one step
streamInUse :: Int
streamInUse = length (filter (\n -> naturals !! (n `mod` 3) == 0) (take 2000000 naturals))

broken :: [Int]
broken = 1 : map (\n -> if n > 2 then error "too far" else n + 1) broken

-- goal: raisesAgain
raisesAgain :: IO ()
raisesAgain = mapM_ (\n -> catch (print (broken !! n)) (\_ -> putStrLn "raised")) [3, 2, 4, 3, 0]
