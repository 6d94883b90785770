-- Every case narrows a free variable, and a variable that nothing binds stays one.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}

data Nat = Z | S Nat

data Color = Red | Green | Blue
  deriving Eq

add :: Nat -> Nat -> Nat
add Z     n = n
add (S m) n = S (add m n)

digit :: Int -> Char
digit 0    = 'z'
digit (-1) = 'm'
digit 4294967296 = 'w'
digit 100000000000000000000 = 'b'

vowel :: Char -> Int
vowel 'a'     = 1
vowel '\1000' = 2

half :: Float -> Bool
half 0.5 = True
half 1.5 = False

-- goal: booleans
booleans :: (Bool, Bool)
booleans = (not x, x) where x free

-- goal: boundBehindTheNormaliser
boundBehindTheNormaliser :: (Bool, Bool)
boundBehindTheNormaliser = (x, not x) where x free

-- goal: boundToUnevaluatedTerm
boundToUnevaluatedTerm :: (Maybe Int, Bool)
boundToUnevaluatedTerm = (x, x =:<= Just (1 + 2)) where x free

-- goal: subtraction
subtraction :: (Nat, Nat)
subtraction = add x y =:= S (S Z) &> (x, y) where x, y free

-- goal: splits
splits :: ([Int], [Int])
splits = xs ++ ys =:= [1, 2] &> (xs, ys) where xs, ys free

-- goal: integers
integers :: (Int, Char)
integers = (n, digit n) where n free

-- goal: characters
characters :: (Char, Int)
characters = (c, vowel c) where c free

-- goal: floats
floats :: (Float, Bool)
floats = (x, half x) where x free

-- goal: strings
strings :: String
strings = agrees s &> s
  where s free
        agrees "yes" = True
        agrees "y"   = True

-- goal: literalTwice
literalTwice :: (Char, Char)
literalTwice = (digit n, digit n) where n free

-- goal: literalThenArithmetic
literalThenArithmetic :: Int
literalThenArithmetic = digit n =:= 'z' &> n + 1 where n free

-- goal: flexibleCase
flexibleCase :: (Color, Int)
flexibleCase = (c, fcase c of { Red -> 1; Blue -> 3 }) where c free

-- goal: derivedEquality
derivedEquality :: Color
derivedEquality = c /= Green &> c where c free

-- goal: dataEquality
dataEquality :: (Bool, Bool, Bool)
dataEquality = (x, y, x === y) where x, y free

-- goal: unbound
unbound :: (Int, [Int])
unbound = (x, x : xs) where x, xs free

-- goal: partlyBound
partlyBound :: ([Bool], Bool)
partlyBound = (xs, head xs) where xs free

-- goal: namesStartAnew
namesStartAnew :: [Bool]
namesStartAnew = [x, y] ? [y, y] ? [y] where x, y free

-- goal: unknowns
unknowns :: (Bool, Bool, Bool)
unknowns = let u = unknown in (unknown, u, u :: Bool)

-- goal: freshInEachCall
freshInEachCall :: [Bool]
freshInEachCall = map (\_ -> let x free in x) "ab"

-- goal: generated
generated :: Maybe Color
generated = aValue

-- goal: generatedInteger
-- args: +RTS --first 1
generatedInteger :: Int
generatedInteger = let n = aValue in n + 3 == 103 &> n

-- goal: boundInOneTaskOnly
boundInOneTaskOnly :: (Int, Bool)
boundInOneTaskOnly = ((x =:= True &> 1) ? 2 ? (x =:= False &> 3), x) where x free

-- goal: sharedCallOnVariable
sharedCallOnVariable :: (Bool, Bool)
sharedCallOnVariable = let y = not x in (x =:= True ? x =:= False ? True) &> (y `seq` x, y)
  where x free
