-- Values are printed in Curry's syntax, with no needless parentheses.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

infixr 5 :+:

data Tree a = Leaf | Node (Tree a) a (Tree a)

data Sum = Int :+: Sum | End

data Point = Point { across :: Int, down :: Float }

newtype Wrapper = Wrapper Int

-- goal: negative
negative :: Int
negative = -1

-- goal: negativeFloat
negativeFloat :: Float
negativeFloat = -0.5

-- goal: negativeInside
negativeInside :: (Maybe Int, [Float], Int, Either Int ())
negativeInside = (Just (-3), [-1.5, 2], -4, Left (-100000000000000000000))

-- goal: constructors
constructors :: Tree (Maybe [Int])
constructors = Node Leaf (Just [1]) (Node Leaf Nothing Leaf)

-- goal: operators
operators :: Maybe Sum
operators = Just (1 :+: End)

-- goal: tuples
tuples :: ((), Maybe (Int, Char), [(Bool, ())])
tuples = ((), Just (1, 'x'), [(True, ())])

-- goal: unit
unit :: ()
unit = ()

-- goal: text
text :: [String]
text = ["ab\n", "\"'\\", "\0\127\9", "\14H", "é1", "\1114111"]

-- goal: characters
characters :: (Char, Char, Char, Char)
characters = ('\'', '"', '\\', '\n')

-- goal: floats
floats :: [Float]
floats = [0.1, 0.01, 1.0e7, 1234567, 0.1 + 0.2, 0.5 ^ 1074, 2 ^ 1023, 1 / 0]

-- goal: function
function :: Int -> Int
function = (+ 1)

-- goal: functionsInside
functionsInside :: [Int -> Maybe Int]
functionsInside = [Just, const Nothing]

-- goal: openLists
openLists :: (Maybe [Int], [[Int]], String)
openLists = (Just (1 : 2 : xs), (x : xs) : ys, ['a', c]) where x, xs, ys, c free
