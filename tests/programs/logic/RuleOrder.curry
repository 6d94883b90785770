-- Narrowing tries the rules in their order, not in that of the constructors.
-- build: together
-- order: exact

data Suit = Clubs | Diamonds | Hearts | Spades

data Nat = S Nat | Z

rank :: Suit -> Int
rank Spades = 4
rank Clubs  = 1
rank Hearts = 3

count :: Nat -> Int
count Z     = 0
count (S n) = 1 + count n

digit :: Char -> Int
digit '9' = 9
digit '1' = 1

-- goal: constructors
-- args: +RTS --search dfs
constructors :: Int
constructors = rank unknown

-- goal: literals
-- args: +RTS --search dfs
literals :: Int
literals = digit unknown

-- goal: baseCaseFirst
-- args: +RTS --search dfs --first 3 --max-heap 64M
baseCaseFirst :: Int
baseCaseFirst = count unknown
