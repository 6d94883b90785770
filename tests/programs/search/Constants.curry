-- Functions of no arguments in a program that searches: shared if they are deterministic, and not if not.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

fibs :: [Int]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)

-- goal: sharedByTasks
sharedByTasks :: Int
sharedByTasks = fibs !! (80 ? 90)

fib :: Int -> Int
fib n = fibs !! n

-- goal: insideSets
insideSets :: [[Int]]
insideSets = sortValues (set1 (\n -> sortValues (set1 (\k -> fib (k ? k + 1)) (n ? 0))) 80)

bits :: [Int]
bits = map (\n -> n ? 0) [1]

-- goal: choosesAnew
choosesAnew :: ([Int], [Int])
choosesAnew = (bits, bits)

class Coin a where
  toss :: a

instance Coin Bool where
  toss = False ? True

tossed :: Coin a => [b] -> [a]
tossed []       = []
tossed (_ : xs) = toss : tossed xs

tosses :: [Bool]
tosses = tossed "x"

-- goal: choosesThroughAnInstance
choosesThroughAnInstance :: [Bool]
choosesThroughAnInstance = tosses ++ tosses

unknowns :: [Bool]
unknowns = map (\_ -> unknown) "x"

-- goal: newVariables
newVariables :: Bool
newVariables = unknowns =:= [True] & unknowns =:= [False]

withCoin :: Int -> (Int, Int)
withCoin n = (n + coin, coin) where coin = head (map (? 1) [0])

-- goal: localChoice
localChoice :: [(Int, Int)]
localChoice = [withCoin 10, withCoin 20]

partial :: [Int]
partial = map (\n -> if n > 1 then failed else n) [1, 2]

-- A failure in the constant is the set's own, or its argument's, by where the constant is named.
-- goal: failsInside
failsInside :: (Int, Bool, Bool)
failsInside = (head partial, isEmpty (set1 (\n -> partial !! n) 1), isEmpty (set1 (\n -> partial !! n) 0))

-- goal: failsOutside
failsOutside :: Bool
failsOutside = isEmpty (set1 (\n -> partial !! n) 1) && isEmpty (set1 (!! 1) partial) ? False

cell :: IORef Int
cell = unsafePerformIO (mapM newIORef [0] >>= return . head)

-- goal: unsafeIO
unsafeIO :: IO ()
unsafeIO = writeIORef cell 1 >> readIORef cell >>= print
