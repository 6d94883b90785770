-- Laziness, application and classes in a program that makes no choice, which the optimiser treats
-- more boldly.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

data Seven = Seven Int Int Int Int Int Int Int

data Ring = Ring Int Ring Ring

data Nested a = Flat a | Nest (Nested (a, a))

data Person = Person { name :: String, age :: Int }
  deriving (Eq, Ord, Show)

newtype State s a = State (s -> (a, s))

instance Functor (State s) where
  fmap f action = action >>= return . f

instance Applicative (State s) where
  pure x = State (\s -> (x, s))
  (<*>) = ap

instance Monad (State s) where
  State run >>= next = State (\s -> let (x, t) = run s in runState (next x) t)

runState :: State s a -> s -> (a, s)
runState (State run) = run

spin :: Int -> Int
spin n = if n < 0 then n else spin n

digits :: Int -> Int -> Int -> Int -> Int -> Int -> Int -> Int
digits a b c d e f g = foldl (\n x -> 10 * n + x) 0 [a, b, c, d, e, f, g]

-- goal: cyclicLets
cyclicLets :: ([Int], [Int], [Int])
cyclicLets = (take 7 fibs, take 5 odds, [label a, label (next a), label (back a), label (next c), label c])
  where fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
        odds = 1 : evens
        evens = 2 : odds
        a = Ring 1 b c
        b = Ring 2 c a
        c = Ring 3 a b
        label (Ring n _ _) = n
        next (Ring _ r _) = r
        back (Ring _ _ r) = r

-- goal: resultFedBack
resultFedBack :: [Int]
resultFedBack = let (least, lowered) = walk least [3, 1, 6] in lowered
  where walk _ []       = (100, [])
        walk m (x : xs) = let (l, ys) = walk m xs in (min x l, x - m : ys)

-- goal: sharingSavesWork
sharingSavesWork :: Int
sharingSavesWork = grow 100
  where grow :: Int -> Int
        grow n = if n == 0 then 1 else let x = grow (n - 1) in x + x

-- goal: workBeforeLambdaIsShared
workBeforeLambdaIsShared :: Int
workBeforeLambdaIsShared = scale 100 1
  where scale :: Int -> Int -> Int
        scale n = if n == 0 then id else let k = scale (n - 1) 1 in \x -> k * x + k * x

-- goal: partialApplications
partialApplications :: [Int]
partialApplications = [h g | f <- map (digits 1 2 3 4) [5], h <- map f [6, 9], g <- [7, 8]]

-- goal: extraArguments
extraArguments :: [Int]
extraArguments = [id id (const digits ()) 1 2 3 4 5 6 7, head [digits] 7 6 5 4 3 2 1]

-- goal: partialConstructors
partialConstructors :: [Seven]
partialConstructors = zipWith3 id (zipWith3 (Seven 1 2) [3] [4] [5]) [6] [7]

-- goal: lazyStateMonad
lazyStateMonad :: [Int]
lazyStateMonad = take 3 (fst (runState (sequence (repeat (State (\n -> (n, n + 1))))) 0))

-- goal: polymorphicRecursion
polymorphicRecursion :: String
polymorphicRecursion = describe (Nest (Nest (Flat ((1, 2), (3, 4 :: Int)))))

describe :: Show a => Nested a -> String
describe (Flat x)     = show x
describe (Nest inner) = describe inner

-- goal: records
records :: IO ()
records = let p = Person { age = 36, name = "Ada" } in do
  print p { age = age p + 1 }
  print (compare p p { name = "Bo" })

-- goal: unneededArguments
unneededArguments :: [Int]
unneededArguments = [ fst (1, spin 0), length [error "unneeded", failed], let (_, _) = failed in 3
                    , case failed of State _ -> 4 ]

total :: [Int] -> Int -> Int
total []       sum = sum
total (x : xs) sum = total xs (sum + x)

-- goal: failureBeforeLoop
-- status: 2
-- stderr: no value
failureBeforeLoop :: Int
failureBeforeLoop = total (1 : failed) (spin 0)

-- goal: failureBeforeError
-- status: 2
-- stderr: no value
failureBeforeError :: Int
failureBeforeError = total (error "early" : 2 : failed) 0

countdown :: Int -> Int -> Int
countdown n result | n == 0 = result
                   | n > 0  = countdown (n - 2) result

-- goal: recursionFailsBeforeLoop
-- status: 2
-- stderr: no value
recursionFailsBeforeLoop :: Int
recursionFailsBeforeLoop = countdown 5 (spin 0)

-- goal: errorBeforeLoop
-- status: 1
-- stderr: first
errorBeforeLoop :: Int
errorBeforeLoop = total (1 : error "first") (spin 0)
