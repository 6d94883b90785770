-- The types, classes and functions that every module sees.
--
-- Compiled programs depend on the order of each class's methods, which is that of its dictionary's
-- fields, and on the order of constructors, some of which the runtime knows (runtime-c/abi.h).
--
-- An `external` function is either an intrinsic of the compiler or C in a `prim_*.c` of lib/.
-- Those on numbers and characters evaluate their operands from left to right, and suspend on a free
-- variable. Loops are written as plain recursion, which the optimiser specialises best.
{-# OPTIONS_FRONTEND -Wno-incomplete-patterns -Wno-overlapping --case-mode=free #-}
module Prelude
  ( -- Types
    Bool (..), Char, Either (..), Float, IO, IOError (..), Int, Maybe (..), Ordering (..)
  , DET, FilePath, ReadS, ShowS, String, Success
    -- Classes
  , Data (..), Eq (..), Ord (..), Bounded (..), Enum (..), Show (..), Read (..)
  , Num (..), Fractional (..), Real (..), Integral (..), RealFrac (..), Floating (..)
  , Monoid (..), Functor (..), Applicative (..), Alternative (..), Monad (..), MonadFail (..)
    -- Functions and evaluation
  , id, const, asTypeOf, (.), flip, curry, uncurry, until, apply, PEVAL
  , ($), ($!), ($!!), ($#), ($##), seq, ensureNotFree, ensureSpine, normalForm, groundNormalForm
    -- Choices and constraints
  , (?), anyOf, failed, unknown, (=:=), (=:<=), (=:<<=), constrEq, (/==), (&), (&>), cond
  , success, solve, doSolve
    -- Booleans, options and pairs
  , (&&), (||), not, otherwise, ifThenElse, maybe, either, fst, snd
    -- Numbers
  , even, odd, fromIntegral, realToFrac, (^)
    -- Characters and strings
  , ord, chr, isUpper, isLower, isAlpha, isDigit, isAlphaNum, isBinDigit, isOctDigit, isHexDigit
  , isSpace, eqString, lines, unlines, words, unwords
    -- Lists
  , head, tail, null, (++), length, (!!), map, filter, foldl, foldl1, foldr, foldr1, concat
  , concatMap, reverse, iterate, repeat, replicate, take, drop, splitAt, takeWhile, dropWhile
  , span, break, and, or, any, all, elem, notElem, lookup
  , zip, zip3, zipWith, zipWith3, unzip, unzip3
    -- Showing and reading
  , shows, showChar, showString, showParen, showTuple, reads, read, readParen, lex
    -- Monads
  , (<$>), (=<<), ap, liftM2, sequence, sequence_, mapM, mapM_
    -- Input, output and errors
  , putChar, putStr, putStrLn, print, getChar, getLine, readFile, writeFile, appendFile
  , error, userError, ioError, catch
  ) where

infixl 9 !!
infixr 9 .
infixl 7 *, /, `div`, `mod`, `quot`, `rem`
infixl 6 +, -
infixr 5 ++
infix  4 ==, /=, <, >, <=, >=, ===, /==, =:=, =:<=, =:<<=, `elem`, `notElem`
infixl 4 <$, <$>, <*>, <*, *>
infixl 3 <|>
infixr 3 &&
infixr 2 ||
infixl 1 >>, >>=
infixr 1 =<<
infixr 0 ?, $, $!, $!!, $#, $##, `seq`, &, &>

----------------------------------------------------------------------------------------------------
-- Types

-- A Unicode code point.
external data Char

-- An integer of any size.
external data Int

-- An IEEE 754 number of double precision.
external data Float

-- An action that may read and change the world, and then has a result. It is performed only as a
-- part of the program's goal, and must not depend on a choice.
external data IO _

-- Truth values. A guard or a constraint holds if it is True.
data Bool
  = False -- does not hold
  | True  -- holds
  deriving (Eq, Ord, Bounded, Enum, Show, Read)

-- The result of `compare`.
data Ordering
  = LT -- the first is less
  | EQ -- the two are equal
  | GT -- the first is greater
  deriving (Eq, Ord, Bounded, Enum, Show, Read)

-- A value that may be missing. Unlike a failure, that can be tested for.
data Maybe a
  = Nothing -- there is none
  | Just a  -- there is this one
  deriving (Eq, Ord, Show, Read)

-- A value of one of two types.
data Either a b
  = Left a  -- of the first type; by custom, an error
  | Right b -- of the second type, which `fmap` and `>>=` work on
  deriving (Eq, Ord, Show, Read)

-- What `ioError` raises and `catch` handles. Each kind has a message.
data IOError
  = IOError String     -- from the system, as for a missing file
  | UserError String   -- from `error`, `userError` and `fail`
  | FailError String   -- an action had no value
  | NondetError String -- an action depended on a choice
  deriving Eq

-- Text, as a list of characters.
type String = [Char]

-- The name of a file, with its folders or relative to the current one.
type FilePath = String

-- The older name for the type of a constraint.
type Success = Bool

-- Marks a result as deterministic, for Curry's preprocessor.
type DET a = a

----------------------------------------------------------------------------------------------------
-- Functions and evaluation

-- Its argument, unchanged.
id :: a -> a
id x = x

-- The first argument. The second is never evaluated.
const :: a -> b -> a
const x _ = x

-- The first argument, at the type of the second, which is never evaluated.
asTypeOf :: a -> a -> a
asTypeOf x _ = x

-- Applies the right function and then the left: `(negate . abs) 3` gives `-3`.
(.) :: (b -> c) -> (a -> b) -> a -> c
(.) f g x = f (g x)

-- The function with its two arguments exchanged: `flip (-) 1 10` gives `9`.
flip :: (a -> b -> c) -> b -> a -> c
flip f y x = f x y

-- Makes a function of a pair take the two parts one by one.
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

-- Makes a function of two arguments take them as a pair: `uncurry (+) (1, 2)` gives `3`.
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f (x, y) = f x y

-- Applies the step again and again, until the test holds: `until (> 100) (* 2) 1` gives `128`.
until :: (a -> Bool) -> (a -> a) -> a -> a
until done step x = if done x then x else until done step (step x)

-- Applies a function. The front end writes the application of an unknown function as a call of
-- this.
apply :: (a -> b) -> a -> b
apply external

-- Its argument. It marks an expression for Curry's partial evaluator.
PEVAL :: a -> a
PEVAL x = x

-- Applies a function. It binds so weakly that it saves parentheses: `negate $ 1 + 2` gives `-3`.
($) :: (a -> b) -> a -> b
f $ x = f x

-- Evaluates the argument to head normal form, which a free variable is, and then applies the
-- function.
($!) :: (a -> b) -> a -> b
f $! x = x `seq` f x

-- Evaluates the argument completely, and then applies the function. Free variables may remain.
($!!) :: (a -> b) -> a -> b
f $!! x = f $! normalForm x

-- As `$!`, but suspends while the argument is a free variable.
($#) :: (a -> b) -> a -> b
f $# x = f $! ensureNotFree x

-- As `$!!`, but suspends while the argument holds a free variable.
($##) :: (a -> b) -> a -> b
f $## x = f $! groundNormalForm x

-- The second argument, once the first is in head normal form, which a free variable is.
seq :: a -> b -> b
seq external

-- The head normal form. It suspends while that is a free variable.
ensureNotFree :: a -> a
ensureNotFree external

-- The same list, which suspends wherever its spine is a free variable.
ensureSpine :: [a] -> [a]
ensureSpine list = case ensureNotFree list of
  []     -> []
  x : xs -> x : ensureSpine xs

-- The same value, evaluated completely. Free variables may remain in it.
normalForm :: a -> a
normalForm external

-- The same value, evaluated completely. It suspends while that holds a free variable.
groundNormalForm :: a -> a
groundNormalForm external

----------------------------------------------------------------------------------------------------
-- Choices and constraints

-- A choice: it has the values of both sides. A variable stands for one of them wherever it is used,
-- so `let x = 0 ? 1 in x + x` is 0 or 2, and never 1.
(?) :: a -> a -> a
x ? _ = x
_ ? y = y

-- Each element in turn, as a choice. It fails on the empty list.
anyOf :: [a] -> a
anyOf (x : xs) = case xs of
  []    -> x
  _ : _ -> x ? anyOf xs

-- Has no value. It ends this branch of the search, and the others go on.
failed :: a
failed external

-- A new free variable, as `_` in an expression is.
unknown :: Data a => a
unknown = x where x free

-- Unification: True if binding free variables makes both sides the same data term, and otherwise no
-- value. `xs ++ [2] =:= [1, 2]` binds `xs` to `[1]`.
(=:=) :: Data a => a -> a -> Bool
x =:= y = constrEq x y

-- Matches a functional pattern, on the left, binding its variables to unevaluated parts of the
-- right side. It is True or has no value.
(=:<=) :: Data a => a -> a -> Bool
pattern =:<= x = prim_match pattern x

-- The same as `=:<=`, under the name that other systems have for a pattern in which no variable
-- occurs twice.
(=:<<=) :: Data a => a -> a -> Bool
pattern =:<<= x = prim_match pattern x

-- As `=:=`, for a type with no instance of `Data`.
constrEq :: a -> a -> Bool
constrEq external

prim_match :: a -> a -> Bool
prim_match external

-- The compiler puts these for an equality that must be True (transpiler/backend/link/equalities).
equate :: a -> a -> Bool
equate x y = x `seq` y `seq` constrEq x y

equateFloats :: Float -> Float -> Bool
equateFloats x y = equate x y && (prim_isVar x || prim_floatEq x y)

prim_isVar :: a -> Bool
prim_isVar external

-- Concurrent conjunction: while one side is suspended, the other runs. It is True or has no value,
-- and a side that is False ends the branch at once.
(&) :: Bool -> Bool -> Bool
x & y = prim_both (solve x) (solve y)

prim_both :: Bool -> Bool -> Bool
prim_both external

-- The right side if the left is True, and otherwise no value.
(&>) :: Bool -> a -> a
True &> x = x

-- The second argument if the first is True, and otherwise no value. The front end writes the guard
-- of a functional pattern as a call of this.
cond :: Bool -> a -> a
cond True x = x

-- The older name for True as a constraint.
success :: Success
success = True

-- True if the condition is, and otherwise no value. So it keeps only the bindings under which the
-- condition holds.
solve :: Bool -> Bool
solve True = True

-- An action that does nothing but demand that the condition is True.
doSolve :: Bool -> IO ()
doSolve True = returnIO ()

-- The types that free variables range over. The front end derives an instance for every data type
-- that holds no function.
class Data a where
  -- Whether both are the same data term. Unlike `==`, no instance can give it another meaning.
  (===)  :: a -> a -> Bool
  -- Each value of the type in turn, as a choice. Simple ones come first.
  aValue :: a

-- Whether they are different data terms: the negation of `===`.
(/==) :: Data a => a -> a -> Bool
x /== y = not (x === y)

-- `aValue` reaches simple values with few choices: property tests take them in that order.

instance Data Int where
  x === y = prim_intEq x y
  aValue = 0 ? withLeadingBits 1 ? negate (withLeadingBits 1)

instance Data Char where
  x === y = x == y
  aValue = simplestFirst (anyCode 0)

instance Data Float where
  x === y = prim_floatEq x y
  aValue = prim_intToFloat aValue ? anyFraction 2.0

instance Data () where
  () === () = True
  aValue = ()

instance Data a => Data [a] where
  []       === []       = True
  []       === (_ : _)  = False
  (_ : _)  === []       = False
  (x : xs) === (y : ys) = x === y && xs === ys
  aValue = [] ? (aValue : aValue)

-- Each number whose binary digits start with those of the argument.
withLeadingBits :: Int -> Int
withLeadingBits n = n ? withLeadingBits (2 * n) ? withLeadingBits (2 * n + 1)

-- Each code below the argument in the binary tree of all codes.
anyCode :: Int -> Int
anyCode n | n <= lastCodePoint = n ? anyCode (2 * n + 1) ? anyCode (2 * n + 2)

-- Numbers all characters, starting with a few of each kind.
simplestFirst :: Int -> Char
simplestFirst n = if n < 128 then ascii !! n else prim_chr n
  where few   = "ab A0\nc1"
        ascii = few ++ filter (`notElem` few) ([' ' .. '\DEL'] ++ ['\0' .. '\US'])

-- Each odd multiple of 1/denominator, then of its half, and so on.
anyFraction :: Float -> Float
anyFraction denominator =
  toFloat (2 * aValue + 1 :: Int) / denominator ? anyFraction (2 * denominator)

----------------------------------------------------------------------------------------------------
-- Booleans, options and pairs. Narrowing follows the order of the rules, which is that of base.

-- Whether both are True. The right side is evaluated only if the left is True.
(&&) :: Bool -> Bool -> Bool
True  && y = y
False && _ = False

-- Whether either is True. The right side is evaluated only if the left is False.
(||) :: Bool -> Bool -> Bool
True  || _ = True
False || y = y

-- The other truth value.
not :: Bool -> Bool
not True  = False
not False = True

-- True, for the last guard of a rule. It does not keep other rules from applying.
otherwise :: Bool
otherwise = True

-- `if` as a function.
ifThenElse :: Bool -> a -> a -> a
ifThenElse test yes no = if test then yes else no

-- The first argument for Nothing, and otherwise the function of what is there:
-- `maybe 0 negate (Just 2)` gives `-2`.
maybe :: b -> (a -> b) -> Maybe a -> b
maybe absent _ Nothing  = absent
maybe _      f (Just x) = f x

-- Applies the first function to a Left, and the second to a Right.
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x)  = f x
either _ g (Right y) = g y

-- The first part of a pair.
fst :: (a, b) -> a
fst (x, _) = x

-- The second part of a pair.
snd :: (a, b) -> b
snd (_, y) = y

----------------------------------------------------------------------------------------------------
-- Equality and order

-- The types whose values can be tested for equality. An instance defines either method, or is
-- derived.
class Eq a where
  -- Whether they are equal. On a free number or character it suspends, unless it must be True, as
  -- in a guard that has no alternative; then it binds the variable.
  (==) :: a -> a -> Bool
  -- Whether they differ.
  (/=) :: a -> a -> Bool

  x == y = not (x /= y)
  x /= y = not (x == y)

instance Eq Int where
  x == y = prim_intEq x y
  x /= y = not (prim_intEq x y)

instance Eq Char where
  x == y = prim_intEq (prim_ord x) (prim_ord y)
  x /= y = not (prim_intEq (prim_ord x) (prim_ord y))

instance Eq Float where
  x == y = prim_floatEq x y
  x /= y = not (prim_floatEq x y)

instance Eq () where
  () == () = True

instance Eq a => Eq [a] where
  []       == []       = True
  []       == (_ : _)  = False
  (_ : _)  == []       = False
  (x : xs) == (y : ys) = x == y && xs == ys

-- The types whose values have an order. An instance defines `compare` or `<=`, or is derived. A
-- comparison suspends on a free number or character.
class Eq a => Ord a where
  -- Whether the first is less, equal or greater: `compare "ab" "b"` gives `LT`.
  compare :: a -> a -> Ordering
  -- Whether the first is less.
  (<)     :: a -> a -> Bool
  -- Whether the first is greater.
  (>)     :: a -> a -> Bool
  -- Whether the first is less or equal.
  (<=)    :: a -> a -> Bool
  -- Whether the first is greater or equal.
  (>=)    :: a -> a -> Bool
  -- The lesser, or the first if they are equal.
  min     :: a -> a -> a
  -- The greater, or the first if they are equal.
  max     :: a -> a -> a

  compare x y = if x == y then EQ else if x <= y then LT else GT
  x < y = x <= y && x /= y
  x > y = not (x <= y)
  x <= y = precedes x y True
  x >= y = y <= x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

-- Whether the first argument is less than the second. The third settles a tie.
precedes :: Ord a => a -> a -> Bool -> Bool
precedes x y tie = case compare x y of
  LT -> True
  EQ -> tie
  GT -> False

instance Ord Int where
  compare x y = if prim_intLt x y then LT else if prim_intEq x y then EQ else GT
  x < y = prim_intLt x y
  x > y = not (prim_intLe x y)
  x <= y = prim_intLe x y
  x >= y = not (prim_intLt x y)
  min x y = if prim_intLe x y then x else y
  max x y = if prim_intLt x y then y else x

instance Ord Char where
  compare x y = compare (prim_ord x) (prim_ord y)
  x < y = prim_ord x < prim_ord y
  x > y = prim_ord x > prim_ord y
  x <= y = prim_ord x <= prim_ord y
  x >= y = prim_ord x >= prim_ord y
  min x y = if x <= y then x else y
  max x y = if x < y then y else x

-- Every comparison with NaN is False, so none is the negation of another.
instance Ord Float where
  compare x y = if prim_floatLt x y then LT else if prim_floatEq x y then EQ else GT
  x < y = prim_floatLt x y
  x > y = x `seq` prim_floatLt y x
  x <= y = prim_floatLe x y
  x >= y = x `seq` prim_floatLe y x
  min x y = if x <= y then x else y
  max x y = if x >= y then x else y

instance Ord () where
  () <= () = True

instance Ord a => Ord [a] where
  compare []       []       = EQ
  compare []       (_ : _)  = LT
  compare (_ : _)  []       = GT
  compare (x : xs) (y : ys) = compare x y `mappend` compare xs ys
  xs < ys = precedes xs ys False

prim_intEq, prim_intLt, prim_intLe :: Int -> Int -> Bool
prim_intEq external
prim_intLt external
prim_intLe external

prim_floatEq, prim_floatLt, prim_floatLe :: Float -> Float -> Bool
prim_floatEq external
prim_floatLt external
prim_floatLe external

----------------------------------------------------------------------------------------------------
-- Enumerations

-- The types with a least and a greatest value. `Int` has neither.
class Bounded a where
  -- The least value.
  minBound :: a
  -- The greatest value.
  maxBound :: a

instance Bounded Char where
  minBound = '\0'
  maxBound = prim_chr lastCodePoint

instance Bounded () where
  minBound = ()
  maxBound = ()

-- The types whose values can be counted through, as `[x .. z]` does. An instance defines `toEnum`
-- and `fromEnum`, or is derived.
class Enum a where
  -- The next value. It fails on the last.
  succ           :: a -> a
  -- The value before. It fails on the first.
  pred           :: a -> a
  -- The value with this number. A derived instance counts from 0, and fails on other numbers.
  toEnum         :: Int -> a
  -- The number of a value: `fromEnum 'a'` gives `97`.
  fromEnum       :: a -> Int
  -- `[x ..]`: all from this one on.
  enumFrom       :: a -> [a]
  -- `[x, y ..]`: all from the first on, in steps of the distance to the second.
  enumFromThen   :: a -> a -> [a]
  -- `[x .. z]`: all from the first to the second, and none if that is less.
  enumFromTo     :: a -> a -> [a]
  -- `[x, y .. z]`: `enumFromThenTo 9 6 1` gives `[9, 6, 3]`.
  enumFromThenTo :: a -> a -> a -> [a]

  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Enum Int where
  succ n = n + 1
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom n = countFrom n 1
  enumFromThen n next = countFrom n (next - n)
  enumFromTo n end = if n > end then [] else n : enumFromTo (n + 1) end
  enumFromThenTo n next end
    | n <= next = takeWhile (<= end) (enumFromThen n next)
    | otherwise = takeWhile (>= end) (enumFromThen n next)

-- Each element is evaluated with its cell, or skipping elements would pile up additions.
countFrom :: Int -> Int -> [Int]
countFrom n step = n `seq` n : countFrom (n + step) step

instance Enum Char where
  succ c | c < maxBound = prim_chr (prim_ord c + 1)
  pred c | c > minBound = prim_chr (prim_ord c - 1)
  toEnum n = chr n
  fromEnum c = prim_ord c
  enumFrom c = [c .. maxBound]
  enumFromThen c next = [c, next .. if c <= next then maxBound else minBound]

instance Enum () where
  toEnum 0 = ()
  fromEnum () = 0
  enumFrom () = [()]
  enumFromThen () () = repeat ()
  enumFromThenTo () () () = repeat ()

----------------------------------------------------------------------------------------------------
-- Numbers

-- The types of numbers. Arithmetic on `Int` and `Float` suspends on a free variable.
class Num a where
  -- The sum.
  (+)     :: a -> a -> a
  -- The difference.
  (-)     :: a -> a -> a
  -- The product.
  (*)     :: a -> a -> a
  -- The number with the other sign. `-x` stands for this.
  negate  :: a -> a
  -- The number without its sign.
  abs     :: a -> a
  -- -1, 0 or 1, as the number is negative, zero or positive.
  signum  :: a -> a
  -- An integer as a number of this type. A literal such as `1` stands for a call of this.
  fromInt :: Int -> a

  x - y = x + negate y
  negate x = 0 - x

instance Num Int where
  x + y = prim_intAdd x y
  x - y = prim_intSub x y
  x * y = prim_intMul x y
  negate x = prim_intSub 0 x
  abs x = if x < 0 then negate x else x
  signum x = if x < 0 then negate 1 else if x == 0 then 0 else 1
  fromInt n = n

instance Num Float where
  x + y = prim_floatAdd x y
  x - y = prim_floatSub x y
  x * y = prim_floatMul x y
  negate x = prim_floatNegate x
  abs x = if x <= 0.0 then 0.0 - x else x -- subtracting clears the sign of a zero too
  signum x = if x < 0.0 then negate 1.0 else if x > 0.0 then 1.0 else x
  fromInt n = prim_intToFloat n

-- The numbers that can be divided with no remainder.
class Num a => Fractional a where
  -- The quotient. A `Float` that is divided by zero is infinite, or NaN. Integers have `div`.
  (/)       :: a -> a -> a
  -- One divided by the number.
  recip     :: a -> a
  -- A `Float` as a number of this type. A literal such as `0.5` stands for a call of this.
  fromFloat :: Float -> a

  x / y = x * recip y
  recip x = 1.0 / x

instance Fractional Float where
  x / y = prim_floatDiv x y
  recip x = prim_floatDiv 1.0 x
  fromFloat x = x

-- The numbers that lie on a line, so that a `Float` can stand for them.
class (Num a, Ord a) => Real a where
  -- The nearest `Float`.
  toFloat :: a -> Float

instance Real Int where
  toFloat n = prim_intToFloat n

instance Real Float where
  toFloat x = x

-- The whole numbers. Division by zero is an error.
class (Enum a, Real a) => Integral a where
  -- The quotient, rounded down: `div (-7) 2` gives `-4`.
  div     :: a -> a -> a
  -- What `div` leaves over, with the sign of the divisor: `mod (-7) 2` gives `1`.
  mod     :: a -> a -> a
  -- The quotient, rounded towards zero: `quot (-7) 2` gives `-3`.
  quot    :: a -> a -> a
  -- What `quot` leaves over, with the sign of the first argument: `rem (-7) 2` gives `-1`.
  rem     :: a -> a -> a
  -- The results of `div` and `mod`.
  divMod  :: a -> a -> (a, a)
  -- The results of `quot` and `rem`.
  quotRem :: a -> a -> (a, a)
  -- The same number as an `Int`.
  toInt   :: a -> Int

  div x y = fst (divMod x y)
  mod x y = snd (divMod x y)
  quot x y = fst (quotRem x y)
  rem x y = snd (quotRem x y)
  divMod x y = (div x y, mod x y)
  quotRem x y = (quot x y, rem x y)

instance Integral Int where
  div x y = x `seq` if y == 0 then divisionByZero else prim_intDiv x y
  mod x y = x `seq` if y == 0 then divisionByZero else prim_intMod x y
  quot x y = x `seq` if y == 0 then divisionByZero else prim_intQuot x y
  rem x y = x `seq` if y == 0 then divisionByZero else prim_intRem x y
  divMod x y = (div x y, mod x y)
  quotRem x y = (quot x y, rem x y)
  toInt n = n

divisionByZero :: a
divisionByZero = error "division by zero"

-- The numbers that can be rounded to whole ones.
class (Fractional a, Real a) => RealFrac a where
  -- The whole part and the rest, both with the number's sign: `properFraction (-2.5)` gives
  -- `(-2, -0.5)`.
  properFraction :: Integral b => a -> (b, a)
  -- Rounds towards zero: `truncate (-2.7)` gives `-2`.
  truncate       :: Integral b => a -> b
  -- Rounds to the nearest, and a half to the even neighbour: `round 2.5` gives `2`.
  round          :: Integral b => a -> b
  -- Rounds up: `ceiling (-2.7)` gives `-2`.
  ceiling        :: Integral b => a -> b
  -- Rounds down: `floor (-2.3)` gives `-3`.
  floor          :: Integral b => a -> b

  truncate x = fst (properFraction x)
  round x = case properFraction x of
    (whole, part) | abs part < 0.5 || abs part == 0.5 && even whole -> whole
                  | part < 0                                        -> whole - 1
                  | otherwise                                       -> whole + 1
  ceiling x = case properFraction x of (whole, part) -> if part > 0 then whole + 1 else whole
  floor x = case properFraction x of (whole, part) -> if part < 0 then whole - 1 else whole

instance RealFrac Float where
  properFraction x = let whole = prim_truncate x in (fromInt whole, x - prim_intToFloat whole)
  truncate x = fromInt (prim_truncate x)
  round x = fromInt (prim_round x)
  ceiling x = fromInt (prim_ceiling x)
  floor x = fromInt (prim_floor x)

-- The numbers with roots, logarithms and trigonometry. Angles are in radians. Outside a function's
-- domain, a `Float` gives NaN.
class Fractional a => Floating a where
  -- Half a turn, as an angle: 3.14159 and so on.
  pi      :: a
  -- The number e to this power.
  exp     :: a -> a
  -- The logarithm to the base e.
  log     :: a -> a
  -- The square root.
  sqrt    :: a -> a
  -- The first to the power of the second, which need not be whole: `4.0 ** 0.5` gives `2.0`.
  (**)    :: a -> a -> a
  -- The logarithm of the second argument to the base of the first.
  logBase :: a -> a -> a
  -- The sine.
  sin     :: a -> a
  -- The cosine.
  cos     :: a -> a
  -- The tangent.
  tan     :: a -> a
  -- The angle from -pi/2 to pi/2 that has this sine.
  asin    :: a -> a
  -- The angle from 0 to pi that has this cosine.
  acos    :: a -> a
  -- The angle between -pi/2 and pi/2 that has this tangent.
  atan    :: a -> a
  -- The hyperbolic sine.
  sinh    :: a -> a
  -- The hyperbolic cosine.
  cosh    :: a -> a
  -- The hyperbolic tangent.
  tanh    :: a -> a
  -- The inverse of `sinh`.
  asinh   :: a -> a
  -- The inverse of `cosh` that is not negative.
  acosh   :: a -> a
  -- The inverse of `tanh`.
  atanh   :: a -> a

  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase base x = log x / log base
  tan x = sin x / cos x
  tanh x = sinh x / cosh x

instance Floating Float where
  pi = 3.141592653589793
  exp x = prim_exp x
  log x = prim_log x
  sqrt x = prim_floatSqrt x
  x ** y = prim_power x y
  logBase base x = base `seq` prim_log x / prim_log base
  sin x = prim_sin x
  cos x = prim_cos x
  tan x = prim_tan x
  asin x = prim_asin x
  acos x = prim_acos x
  atan x = prim_atan x
  sinh x = prim_sinh x
  cosh x = prim_cosh x
  tanh x = prim_tanh x
  asinh x = prim_asinh x
  acosh x = prim_acosh x
  atanh x = prim_atanh x

-- Whether 2 divides it.
even :: Integral a => a -> Bool
even n = n `rem` 2 == 0

-- Whether 2 does not divide it.
odd :: Integral a => a -> Bool
odd n = n `rem` 2 /= 0

-- A whole number as one of any type: `fromIntegral (length "abc") / 2` gives `1.5`.
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInt (toInt n)

-- A number as one of a fractional type, by way of `Float`.
realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromFloat (toFloat x)

-- A whole power: `2 ^ 10` gives `1024`. A negative exponent is an error. It groups to the left, so
-- `2 ^ 3 ^ 2` gives `64`.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ exponent = case compare n 0 of
    LT -> error "Prelude.^: negative exponent"
    EQ -> 1
    GT -> positivePower x n
  where n = toInt exponent

-- The squares are multiplied in from the smallest, which decides how a Float is rounded.
positivePower :: Num a => a -> Int -> a
positivePower x n
  | even n    = positivePower (x * x) (prim_intQuot n 2)
  | otherwise = withHigherSquares x (prim_intQuot n 2) x

withHigherSquares :: Num a => a -> Int -> a -> a
withHigherSquares x bits factors
  | bits == 0 = factors
  | even bits = withHigherSquares square (prim_intQuot bits 2) factors
  | otherwise = withHigherSquares square (prim_intQuot bits 2) (square * factors)
  where square = x * x

prim_intAdd, prim_intSub, prim_intMul :: Int -> Int -> Int
prim_intAdd external
prim_intSub external
prim_intMul external

-- The divisor must not be zero.
prim_intDiv, prim_intMod, prim_intQuot, prim_intRem :: Int -> Int -> Int
prim_intDiv external
prim_intMod external
prim_intQuot external
prim_intRem external

prim_intToFloat :: Int -> Float
prim_intToFloat external

prim_truncate, prim_round, prim_ceiling, prim_floor :: Float -> Int
prim_truncate external
prim_round external
prim_ceiling external
prim_floor external

prim_floatAdd, prim_floatSub, prim_floatMul, prim_floatDiv, prim_power :: Float -> Float -> Float
prim_floatAdd external
prim_floatSub external
prim_floatMul external
prim_floatDiv external
prim_power external

prim_floatNegate, prim_floatSqrt, prim_exp, prim_log :: Float -> Float
prim_floatNegate external
prim_floatSqrt external
prim_exp external
prim_log external

prim_sin, prim_cos, prim_tan, prim_asin, prim_acos, prim_atan :: Float -> Float
prim_sin external
prim_cos external
prim_tan external
prim_asin external
prim_acos external
prim_atan external

prim_sinh, prim_cosh, prim_tanh, prim_asinh, prim_acosh, prim_atanh :: Float -> Float
prim_sinh external
prim_cosh external
prim_tanh external
prim_asinh external
prim_acosh external
prim_atanh external

----------------------------------------------------------------------------------------------------
-- Characters and strings

lastCodePoint :: Int
lastCodePoint = 0x10FFFF

-- A character's code point: `ord 'A'` gives `65`.
ord :: Char -> Int
ord c = prim_ord c

-- The character with this code point. A code out of range gives the nearest character.
chr :: Int -> Char
chr n = prim_chr (max 0 (min n lastCodePoint))

prim_ord :: Char -> Int
prim_ord external

prim_chr :: Int -> Char
prim_chr external

-- Whether it is from `A` to `Z`.
isUpper :: Char -> Bool
isUpper c = c >= 'A' && c <= 'Z'

-- Whether it is from `a` to `z`.
isLower :: Char -> Bool
isLower c = c >= 'a' && c <= 'z'

-- Whether it is a letter of ASCII.
isAlpha :: Char -> Bool
isAlpha c = isLower c || isUpper c

-- Whether it is from `0` to `9`.
isDigit :: Char -> Bool
isDigit c = c >= '0' && c <= '9'

-- Whether it is a letter or a digit of ASCII.
isAlphaNum :: Char -> Bool
isAlphaNum c = isAlpha c || isDigit c

-- Whether it is `0` or `1`.
isBinDigit :: Char -> Bool
isBinDigit c = c == '0' || c == '1'

-- Whether it is from `0` to `7`.
isOctDigit :: Char -> Bool
isOctDigit c = c >= '0' && c <= '7'

-- Whether it is a digit, or a letter from `a` to `f` in either case.
isHexDigit :: Char -> Bool
isHexDigit c = isDigit c || c >= 'a' && c <= 'f' || c >= 'A' && c <= 'F'

-- Whether it is a blank, a control character from tab to carriage return, or one of the seven other
-- spaces of Unicode that Curry's base library knows.
isSpace :: Char -> Bool
isSpace c
  | c < '\xA0' = c == ' ' || c >= '\t' && c <= '\r'
  | otherwise  = c == '\xA0' || c == '\x1680' || c == '\x180E' || c == '\x2000'
                   || c == '\x202F' || c == '\x205F' || c == '\x3000'

-- `==` on strings. The front end writes a string pattern as a call of this.
eqString :: String -> String -> Bool
eqString s t = s == t

-- The lines, without their ends. The last need not have one: `lines "a\n\nb\n"` gives
-- `["a", "", "b"]`.
lines :: String -> [String]
lines []           = []
lines text@(_ : _) = takeWhile (/= '\n') text : laterLines text

laterLines :: String -> [String]
laterLines []       = []
laterLines (c : cs) = if c == '\n' then lines cs else laterLines cs

-- Puts a line end after each: `unlines ["a", "b"]` gives `"a\nb\n"`.
unlines :: [String] -> String
unlines []       = []
unlines (l : ls) = l ++ '\n' : unlines ls

-- The parts between white space: `words " a  b\nc"` gives `["a", "b", "c"]`.
words :: String -> [String]
words [] = []
words (c : cs)
  | isSpace c = words cs
  | otherwise = (c : takeWhile (not . isSpace) cs) : words (dropWhile (not . isSpace) cs)

-- Joins them, with a blank between each two.
unwords :: [String] -> String
unwords []       = []
unwords (w : ws) = if null ws then w else w ++ ' ' : unwords ws

----------------------------------------------------------------------------------------------------
-- Lists

-- The first element. It fails on the empty list.
head :: [a] -> a
head (x : _) = x

-- All but the first element. It fails on the empty list.
tail :: [a] -> [a]
tail (_ : xs) = xs

-- Whether the list is empty.
null :: [a] -> Bool
null []      = True
null (_ : _) = False

-- One list and then the other. With free variables it also splits: `xs ++ ys =:= [1, 2]` has three
-- solutions.
(++) :: [a] -> [a] -> [a]
[]       ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)

-- The number of elements, none of which is evaluated.
length :: [a] -> Int
length xs = addLength 0 xs

addLength :: Int -> [a] -> Int
addLength n []       = n
addLength n (_ : xs) = let next = n + 1 in next `seq` addLength next xs

-- The element at an index, counted from 0: `"abc" !! 1` gives `'b'`. It fails outside the list.
(!!) :: [a] -> Int -> a
(x : xs) !! n | n == 0 = x
              | n > 0  = xs !! (n - 1)

-- The function's result for each element: `map (* 2) [1, 2]` gives `[2, 4]`.
map :: (a -> b) -> [a] -> [b]
map _ []       = []
map f (x : xs) = f x : map f xs

-- The elements that pass the test: `filter odd [1, 2, 3]` gives `[1, 3]`.
filter :: (a -> Bool) -> [a] -> [a]
filter _ []       = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs

-- Combines a start value with each element, from the left: `foldl (-) 10 [1, 2]` gives `7`, which
-- is `(10 - 1) - 2`.
foldl :: (b -> a -> b) -> b -> [a] -> b
foldl _ z []       = z
foldl f z (x : xs) = foldl f (f z x) xs

-- As `foldl`, starting with the first element. It fails on the empty list.
foldl1 :: (a -> a -> a) -> [a] -> a
foldl1 f (x : xs) = foldl f x xs

-- Combines the elements with an end value, from the right: `foldr (-) 10 [1, 2]` gives `9`, which
-- is `1 - (2 - 10)`. The list may be infinite if the function does not always need its second
-- argument.
foldr :: (a -> b -> b) -> b -> [a] -> b
foldr _ z []       = z
foldr f z (x : xs) = f x (foldr f z xs)

-- As `foldr`, ending with the last element. It fails on the empty list.
foldr1 :: (a -> a -> a) -> [a] -> a
foldr1 f (x : xs) = if null xs then x else f x (foldr1 f xs)

-- The lists one after the other: `concat ["ab", "", "c"]` gives `"abc"`.
concat :: [[a]] -> [a]
concat []         = []
concat (xs : xss) = xs ++ concat xss

-- The function's lists for all elements, one after the other.
concatMap :: (a -> [b]) -> [a] -> [b]
concatMap _ []       = []
concatMap f (x : xs) = f x ++ concatMap f xs

-- The elements from the last to the first.
reverse :: [a] -> [a]
reverse xs = reverseOnto xs []

reverseOnto :: [a] -> [a] -> [a]
reverseOnto []       done = done
reverseOnto (x : xs) done = reverseOnto xs (x : done)

-- The value, the function of it, the function of that, without end: `take 4 (iterate (* 2) 1)`
-- gives `[1, 2, 4, 8]`.
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

-- The same value without end.
repeat :: a -> [a]
repeat x = x : repeat x

-- That many of the same value: `replicate 3 'a'` gives `"aaa"`. If it is a choice, that is made
-- once for all.
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x

-- That many elements from the start, or all if there are fewer.
take :: Int -> [a] -> [a]
take n list = if n <= 0 then [] else case list of
  []     -> []
  x : xs -> x : take (n - 1) xs

-- What is left after that many elements, or nothing if there are fewer.
drop :: Int -> [a] -> [a]
drop n list = if n <= 0 then list else case list of
  []     -> []
  _ : xs -> drop (n - 1) xs

-- The results of `take` and `drop`: `splitAt 1 "abc"` gives `("a", "bc")`.
splitAt :: Int -> [a] -> ([a], [a])
splitAt n list = if n <= 0 then ([], list) else case list of
  []     -> ([], [])
  x : xs -> (x : take (n - 1) xs, drop (n - 1) xs)

-- The elements before the first that fails the test.
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ []       = []
takeWhile p (x : xs) = if p x then x : takeWhile p xs else []

-- The elements from the first that fails the test on.
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ []            = []
dropWhile p list@(x : xs) = if p x then dropWhile p xs else list

-- The results of `takeWhile` and `dropWhile`: `span odd [1, 2, 3]` gives `([1], [2, 3])`.
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p list@(x : xs)
  | p x       = let rest = span p xs in (x : fst rest, snd rest)
  | otherwise = ([], list)

-- Splits before the first element that passes the test: `break (== '=') "a=b"` gives `("a", "=b")`.
break :: (a -> Bool) -> [a] -> ([a], [a])
break p xs = span (not . p) xs

-- Whether all are True, as those of the empty list are. It stops at the first False.
and :: [Bool] -> Bool
and []       = True
and (x : xs) = x && and xs

-- Whether any is True. It stops at the first.
or :: [Bool] -> Bool
or []       = False
or (x : xs) = x || or xs

-- Whether some element passes the test. It stops at the first.
any :: (a -> Bool) -> [a] -> Bool
any _ []       = False
any p (x : xs) = p x || any p xs

-- Whether every element passes the test, as those of the empty list do. It stops at the first that
-- does not.
all :: (a -> Bool) -> [a] -> Bool
all _ []       = True
all p (x : xs) = p x && all p xs

-- Whether the list has an element that is equal to this one.
elem :: Eq a => a -> [a] -> Bool
elem _ []       = False
elem x (y : ys) = x == y || elem x ys

-- Whether the list has no element that is equal to this one.
notElem :: Eq a => a -> [a] -> Bool
notElem _ []       = True
notElem x (y : ys) = x /= y && notElem x ys

-- The value in the first pair with this key: `lookup 2 [(1, 'a'), (2, 'b')]` gives `Just 'b'`.
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _      []                    = Nothing
lookup wanted ((key, value) : rest) = if wanted == key then Just value else lookup wanted rest

-- Pairs the elements at each index, as far as the shorter list goes: `zip [1 ..] "ab"` gives
-- `[(1, 'a'), (2, 'b')]`.
zip :: [a] -> [b] -> [(a, b)]
zip xs ys = zipWith (\x y -> (x, y)) xs ys

-- As `zip`, for three lists.
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 xs ys zs = zipWith3 (\x y z -> (x, y, z)) xs ys zs

-- Combines the elements at each index, as far as the shorter list goes:
-- `zipWith (+) [1, 2] [10, 20, 30]` gives `[11, 22]`.
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith _ []       _        = []
zipWith _ (_ : _)  []       = []
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

-- As `zipWith`, for three lists.
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 _ []       _        _        = []
zipWith3 _ (_ : _)  []       _        = []
zipWith3 _ (_ : _)  (_ : _)  []       = []
zipWith3 f (x : xs) (y : ys) (z : zs) = f x y z : zipWith3 f xs ys zs

-- The first parts and the second parts: `unzip [(1, 'a'), (2, 'b')]` gives `([1, 2], "ab")`.
unzip :: [(a, b)] -> ([a], [b])
unzip []              = ([], [])
unzip ((x, y) : rest) = (x : firsts rest, y : seconds rest)
  where
    firsts []              = []
    firsts ((a, _) : more) = a : firsts more
    seconds []              = []
    seconds ((_, b) : more) = b : seconds more

-- As `unzip`, for triples.
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 []                 = ([], [], [])
unzip3 ((x, y, z) : rest) = let (xs, ys, zs) = unzip3 rest in (x : xs, y : ys, z : zs)

----------------------------------------------------------------------------------------------------
-- Showing

-- A text, as the function that puts it before another. `.` joins two of these without copying
-- either.
type ShowS = String -> String

-- The types whose values can be written as text. An instance defines `show` or `showsPrec`, or is
-- derived.
class Show a where
  -- The value as text, which for a derived instance is Curry: `show (Just 'a')` gives `"Just 'a'"`.
  show      :: a -> String
  -- The same as the operand of an operator with this precedence, so in parentheses if need be; 11
  -- is for an argument: `showsPrec 11 (-1) ""` gives `"(-1)"`.
  showsPrec :: Int -> a -> ShowS
  -- How a list of this type is shown. That for `Char` writes a string.
  showList  :: [a] -> ShowS

  show x = showsPrec 0 x ""
  showsPrec _ x rest = show x ++ rest
  showList xs rest = '[' : separated (map shows xs) (']' : rest)

-- Puts the text of `show` before another.
shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

-- Puts a character before a text, with no quotes.
showChar :: Char -> ShowS
showChar c rest = c : rest

-- Puts one text before another, with no quotes.
showString :: String -> ShowS
showString s rest = s ++ rest

-- Puts parentheses around a text if the first argument is True.
showParen :: Bool -> ShowS -> ShowS
showParen needed inner rest = if needed then '(' : inner (')' : rest) else inner rest

-- The texts in parentheses, with commas: `showTuple [shows 1, shows 2] ""` gives `"(1,2)"`.
showTuple :: [ShowS] -> ShowS
showTuple items rest = '(' : separated items (')' : rest)

separated :: [ShowS] -> ShowS
separated []             rest = rest
separated (item : items) rest = item (if null items then rest else ',' : separated items rest)

instance Show Int where
  show n = prim_showInt n
  showsPrec context n rest = showInteger (context > 6) n rest

instance Show Float where
  show x = prim_showFloat x
  showsPrec context x rest = showNumber context (prim_showFloat x) rest

-- A minus sign binds like the operator.
showNumber :: Int -> String -> ShowS
showNumber context text rest = showParen (context > 6 && head text == '-') (showString text) rest

-- A short number is written straight onto the rest, which spares copying its digits.
showInteger :: Bool -> Int -> ShowS
showInteger isOperand n rest
  | isOperand && n < 0 = '(' : showInteger False n (')' : rest)
  | n < 0              = '-' : showInteger False (negate n) rest
  | n < shortLimit     = showDigits n rest
  | otherwise          = prim_showInt n ++ rest

showDigits :: Int -> ShowS
showDigits n rest = digit `seq` if n < 10 then digit : rest else showDigits higher (digit : rest)
  where higher = prim_intQuot n 10
        digit  = prim_chr (ord '0' + n - 10 * higher)

-- Up to here a number is converted a digit at a time, which would be quadratic for long ones.
shortLimit :: Int
shortLimit = 100000000000000000

prim_showInt :: Int -> String
prim_showInt external

prim_showFloat :: Float -> String
prim_showFloat external

instance Show Char where
  showsPrec _ c rest = '\'' : showQuoted '\'' [c] rest
  showList s rest = '"' : showQuoted '"' (ensureSpine s) rest

-- The inside of a literal, in printable ASCII, and its closing quote.
showQuoted :: Char -> String -> ShowS
showQuoted quote [] rest = quote : rest
showQuoted quote (c : cs) rest
  | c == quote || c == '\\' = '\\' : c : later
  | c >= ' ' && c < '\DEL'  = c : later
  | c > '\DEL'              = '\\' : show (ord c) ++ endEscapeBefore isDigit later
  | c >= '\a' && c <= '\r'  = '\\' : escapeLetters !! (ord c - ord '\a') : later
  | c == '\SO'              = "\\SO" ++ endEscapeBefore (== 'H') later
  | c == '\DEL'             = "\\DEL" ++ later
  | otherwise               = '\\' : controlNames !! ord c ++ later
  where later = showQuoted quote cs rest

-- Puts the empty escape before a character that would otherwise extend the last one.
endEscapeBefore :: (Char -> Bool) -> ShowS
endEscapeBefore extends text = if extends (head text) then '\\' : '&' : text else text

-- The escapes of the characters from '\a' to '\r'.
escapeLetters :: String
escapeLetters = "abtnvfr"

-- ASCII's names for the characters up to the space.
controlNames :: [String]
controlNames = words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE"
            ++ words "DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP"

instance Show () where
  showsPrec _ () rest = '(' : ')' : rest

instance Show a => Show [a] where
  showsPrec _ xs rest = showList xs rest

instance Show IOError where
  show (IOError message)     = "i/o error: " ++ message
  show (UserError message)   = "user error: " ++ message
  show (FailError message)   = "fail error: " ++ message
  show (NondetError message) = "nondet error: " ++ message

----------------------------------------------------------------------------------------------------
-- Reading

-- A parser. It gives each way to read the start of a text, with what is left of that.
type ReadS a = String -> [(a, String)]

-- The types whose values can be read from text. An instance defines `readsPrec`, or is derived.
class Read a where
  -- Reads a value as the operand of an operator with this precedence; 11 is for an argument.
  readsPrec :: Int -> ReadS a
  -- How a list of this type is read. That for `Char` also takes a string.
  readList  :: ReadS [a]

  readList text = readBracketed text

-- Reads a value from the start of a text: `reads "12 ab"` gives `[(12, " ab")]`. The list is empty
-- if there is none.
reads :: Read a => ReadS a
reads text = readsPrec 0 text

-- The value that the whole text stands for: `read " 12 " + 1` gives `13`. It fails unless there is
-- exactly one; `reads` lets you test for that.
read :: Read a => String -> a
read text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> x
  _   -> prim_noParse text

-- Fails, and lets the message for a goal without a value quote the text.
prim_noParse :: String -> a
prim_noParse external

-- Allows any number of parentheses around what the parser reads. With True, it demands at least one
-- pair.
readParen :: Bool -> ReadS a -> ReadS a
readParen needed inner text = if needed then enclosed else inner text ++ enclosed
  where
    enclosed = [ (x, rest) | s <- punctuation '(' text, (x, t) <- readParen False inner s
                           , rest <- punctuation ')' t ]

-- The text after a character, if that comes next but for blanks.
punctuation :: Char -> String -> [String]
punctuation wanted text = case dropWhile isSpace text of
  []       -> []
  c : rest -> if c == wanted then [rest] else []

readsAfter :: Read a => Char -> ReadS a
readsAfter c text = concatMap reads (punctuation c text)

readBracketed :: Read a => ReadS [a]
readBracketed = readParen False $ \text ->
  [([], rest) | s <- punctuation '[' text, rest <- punctuation ']' s] ++ readElements '[' [] text

-- The elements after an opening bracket or a comma, given the earlier ones in reverse.
readElements :: Read a => Char -> [a] -> ReadS [a]
readElements before earlier text = concatMap continue (readsAfter before text)
  where
    continue (x, s) = case punctuation ']' s of
      []       -> readElements ',' (x : earlier) s
      rest : _ -> [(reverse (x : earlier), rest)]

instance Read () where
  readsPrec _ = readParen False $ \text ->
    [((), rest) | s <- punctuation '(' text, rest <- punctuation ')' s]

instance Read a => Read [a] where
  readsPrec _ text = readList text

instance Read Int where
  readsPrec _ text = readInteger text text

instance Read Float where
  readsPrec _ text = readSigned floatToken text

-- Reads a short decimal numeral in one pass, and leaves all else to `readSigned`. Each of these
-- takes the whole text, and what is left of it.
readInteger :: String -> ReadS Int
readInteger whole []       = readSigned naturalToken whole
readInteger whole (c : cs)
  | isSpace c = readInteger whole cs
  | c /= '-'  = readFirstDigit 1 whole c cs
  | otherwise = case cs of
      []     -> []
      d : ds -> readFirstDigit (-1) whole d ds

readFirstDigit :: Int -> String -> Char -> ReadS Int
readFirstDigit sign whole c cs
  | isDigit c = readDigits sign whole (ord c - ord '0') cs
  | otherwise = readSigned naturalToken whole

readDigits :: Int -> String -> Int -> ReadS Int
readDigits sign whole n text = n `seq` case text of
  c : cs | isDigit c && n < shortLimit -> readDigits sign whole (10 * n + ord c - ord '0') cs
         | isAlphaNum c || c == '.'    -> readSigned naturalToken whole
  _                                    -> [(sign * n, text)]

readSigned :: Num a => (String -> [a]) -> ReadS a
readSigned valueOf = readParen False $ \text -> case punctuation '-' text of
    []       -> unsigned text
    rest : _ -> [(negate x, s) | (x, s) <- unsigned rest]
  where unsigned text = [(x, s) | (token, s) <- lexWord text, x <- valueOf token]

naturalToken :: String -> [Int]
naturalToken token = case token of
  '0' : letter : digits | radixOf letter /= 10 -> [prim_readNatural (radixOf letter) digits]
  _ -> [prim_readNatural 10 token | not (null token) && all isDigit token]

floatToken :: String -> [Float]
floatToken token
  | token == "NaN"      = [0.0 / 0.0]
  | token == "Infinity" = [1.0 / 0.0]
  | otherwise           = case naturalToken token of
      n : _ -> [toFloat n]
      []    -> [prim_readFloat token | any isDigit (take 1 token)]

-- The radix that a letter selects after a zero; ten if it selects none.
radixOf :: Char -> Int
radixOf c | c == 'x' || c == 'X' = 16
          | c == 'o' || c == 'O' = 8
          | c == 'b' || c == 'B' = 2
          | otherwise            = 10

isDigitIn :: Int -> Char -> Bool
isDigitIn radix c = if radix == 16 then isHexDigit c else isDigit c && ord c - ord '0' < radix

-- The digits must be valid in the radix.
prim_readNatural :: Int -> String -> Int
prim_readNatural external

-- The text must be a literal without a sign.
prim_readFloat :: String -> Float
prim_readFloat external

instance Read Char where
  readsPrec _ = readParen False $ \text ->
    [(c, drop size s) | s <- punctuation '\'' text, (c, size) <- scanCharacter s]
  readList text = readParen False literal text ++ readBracketed text
    where literal s = [(cs, drop size t) | t <- punctuation '"' s, (cs, size) <- scanString [] 0 t]

-- The next token of Curry with what is left: `lex " x1+2"` gives `[("x1", "+2")]`. At the end of
-- the text the token is empty.
lex :: ReadS String
lex text = case dropWhile isSpace text of
  []         -> [("", "")]
  s@(c : cs) -> [splitAt (1 + size) s | size <- scanToken c cs]

-- The next token if it is a number or a name. Reading a number thus links no more of `lex`.
lexWord :: ReadS String
lexWord text = case dropWhile isSpace text of
  []         -> []
  s@(c : cs) -> [splitAt (1 + scanWord c cs) s | startsWord c]

-- The `scan` functions give the number of characters that they accept, if they accept any. This one
-- scans what follows a token's first character.
scanToken :: Char -> String -> [Int]
scanToken c cs
  | startsWord c         = [scanWord c cs]
  | c == '\''            = map snd (scanCharacter cs)
  | c == '"'             = map snd (scanString [] 0 cs)
  | c `elem` "()[]{},;`" = [0]
  | isOperator c         = [countWhile isOperator cs]
  | otherwise            = []
  where isOperator d = d `elem` "!#$%&*+-./:<=>?@\\^|~"

startsWord :: Char -> Bool
startsWord c = isDigit c || isAlpha c || c == '_' || c > '\DEL' && not (isSpace c)

scanWord :: Char -> String -> Int
scanWord c cs | isDigit c = scanNumber c cs
              | otherwise = countWhile (\d -> startsWord d || d == '\'') cs

countWhile :: (Char -> Bool) -> String -> Int
countWhile p text = length (takeWhile p text)

scanNumber :: Char -> String -> Int
scanNumber first text
  | first == '0' && prefixed > 0 = prefixed
  | otherwise                    = whole + fraction + scanExponent (drop (whole + fraction) text)
  where
    prefixed = case text of
      letter : _ | radixOf letter /= 10 -> scanDigitsAfter 1 (radixOf letter) text
      _                                 -> 0
    whole = countWhile isDigit text
    fraction = case drop whole text of
      s@(c : _) | c == '.' -> scanDigitsAfter 1 10 s
      _                    -> 0

scanExponent :: String -> Int
scanExponent text = case text of
  e : rest | e == 'e' || e == 'E'
    -> scanDigitsAfter (1 + countWhile (`elem` "+-") (take 1 rest)) 10 text
  _ -> 0

-- A prefix of the given size and the digits after it; 0 if there are none.
scanDigitsAfter :: Int -> Int -> String -> Int
scanDigitsAfter size radix text = if digits == 0 then 0 else size + digits
  where digits = countWhile (isDigitIn radix) (drop size text)

-- A character literal after its opening quote.
scanCharacter :: String -> [(Char, Int)]
scanCharacter [] = []
scanCharacter (c : cs)
  | c == '\\' = [(d, size + 2) | (d, size) <- scanEscape cs, take 1 (drop size cs) == "'"]
  | otherwise = [(c, 2) | c /= '\'' && take 1 cs == "'"]

-- The rest of a string literal, given its earlier characters in reverse and their size.
scanString :: String -> Int -> String -> [(String, Int)]
scanString _ _ [] = []
scanString earlier size (c : cs)
  | c == '"'         = [(reverse earlier, size + 1)]
  | c /= '\\'        = continue (c : earlier) 0
  | take 1 cs == "&" = continue earlier 1
  | gap > 0          = if take 1 (drop gap cs) == "\\" then continue earlier (gap + 1) else []
  | otherwise        = case scanEscape cs of
      []            -> []
      (d, more) : _ -> continue (d : earlier) more
  where
    gap = countWhile isSpace cs
    continue string more = (scanString string $! size + 1 + more) (drop more cs)

-- An escape after its backslash.
scanEscape :: String -> [(Char, Int)]
scanEscape [] = []
scanEscape text@(c : cs)
  | c `elem` "\\\"'"     = [(c, 1)]
  | isDigit c            = numeric 0 10
  | c `elem` "xXoO"      = numeric 1 (radixOf c)
  | c == '^'             = [(chr (ord d - ord '@'), 2) | d <- take 1 cs, d >= '@' && d <= '_']
  | otherwise = take 1 [(d, length name) | (name, d) <- names, take (length name) text == name]
  where
    numeric skip radix =
      let digits = takeWhile (isDigitIn radix) (drop skip text)
          code   = prim_readNatural radix digits
      in [(chr code, skip + length digits) | not (null digits) && code <= lastCodePoint]
    -- SOH comes before SO, so the first match is the longest.
    names = zip (map (: []) escapeLetters) ['\a' ..] ++ ("DEL", '\DEL') : zip controlNames ['\0' ..]

----------------------------------------------------------------------------------------------------
-- Monoids

-- The types with a way to join two values, in which grouping does not matter, and a value that
-- changes nothing.
class Monoid a where
  -- The value that `mappend` ignores, such as the empty list.
  mempty  :: a
  -- Joins two values, as `++` joins lists.
  mappend :: a -> a -> a
  -- Joins all the values, from the first to the last.
  mconcat :: [a] -> a

  mconcat xs = foldr mappend mempty xs

instance Monoid () where
  mempty = ()
  mappend _ _ = ()
  mconcat _ = ()

instance Monoid Ordering where
  mempty = EQ
  mappend LT _    = LT
  mappend EQ next = next
  mappend GT _    = GT

instance Monoid [a] where
  mempty = []
  mappend xs ys = xs ++ ys
  mconcat xss = concat xss

instance Monoid a => Monoid (Maybe a) where
  mempty = Nothing
  mappend Nothing  other    = other
  mappend (Just x) Nothing  = Just x
  mappend (Just x) (Just y) = Just (mappend x y)

instance Monoid b => Monoid (a -> b) where
  mempty _ = mempty
  mappend f g x = mappend (f x) (g x)

instance Monoid a => Monoid (IO a) where
  mempty = returnIO mempty
  mappend first second = liftA2 mappend first second

----------------------------------------------------------------------------------------------------
-- Functors and monads

-- The containers and actions whose contents a function can change, leaving all else as it is.
class Functor f where
  -- Applies the function to each value inside: `fmap negate (Just 1)` gives `Just (-1)`.
  fmap :: (a -> b) -> f a -> f b
  -- Puts one value in place of each inside: `0 <$ "ab"` gives `[0, 0]`.
  (<$) :: a -> f b -> f a

  x <$ m = fmap (const x) m

-- The functors whose actions can be put in a row, where no action depends on an earlier result. An
-- instance defines `pure`, and `<*>` or `liftA2`.
class Functor f => Applicative f where
  -- The action that has this result and does nothing.
  pure   :: a -> f a
  -- Does both, and applies the first result to the second: `[negate, abs] <*> [1, 2]` gives
  -- `[-1, -2, 1, 2]`.
  (<*>)  :: f (a -> b) -> f a -> f b
  -- Does both, from the left, and keeps the right result.
  (*>)   :: f a -> f b -> f b
  -- Does both, from the left, and keeps the left result.
  (<*)   :: f a -> f b -> f a
  -- Does both, from the left, and combines the results: `liftA2 (+) (Just 1) (Just 2)` gives
  -- `Just 3`.
  liftA2 :: (a -> b -> c) -> f a -> f b -> f c

  m <*> n = liftA2 id m n
  m *> n = (id <$ m) <*> n
  m <* n = liftA2 const m n
  liftA2 f m n = fmap f m <*> n

-- The applicative functors in which an action can go wrong, and another can be tried. An instance
-- defines `empty` and `<|>`.
class Applicative f => Alternative f where
  -- The action that has no result, such as Nothing or the empty list.
  empty :: f a
  -- Either action: the first Just, both lists, or in IO the second if the first raises an error.
  (<|>) :: f a -> f a -> f a
  -- Repeats the action for as long as it succeeds, which must be at least once.
  some  :: f a -> f [a]
  -- Repeats the action for as long as it succeeds, perhaps never.
  many  :: f a -> f [a]

  some m = oneOrMore m
  many m = zeroOrMore m

-- These build no cycle: where `<|>` makes a choice, each repetition must make its own.
oneOrMore, zeroOrMore :: Alternative f => f a -> f [a]
oneOrMore m = fmap (:) m <*> zeroOrMore m
zeroOrMore m = oneOrMore m <|> pure []

-- The applicative functors in which an action can depend on the result of the one before. `do`
-- works for these. An instance defines `>>=`.
class Applicative m => Monad m where
  -- Does the action, and then the one that the function makes of its result:
  -- `[1, 2] >>= replicate 2` gives `[1, 1, 2, 2]`.
  (>>=)  :: m a -> (a -> m b) -> m b
  -- Does one action and then the other, and keeps the second result.
  (>>)   :: m a -> m b -> m b
  -- The action that has this result and does nothing, as `pure`. It does not leave a `do` block.
  return :: a -> m a

  m >> n = m >>= \_ -> n
  return x = pure x

-- The monads in which a `do` block can have a pattern that may not match.
class Monad m => MonadFail m where
  -- What happens then: Nothing, the empty list, or in IO a `UserError` with this message.
  fail :: String -> m a

-- `fmap` as an operator: `negate <$> [1, 2]` gives `[-1, -2]`.
(<$>) :: Functor f => (a -> b) -> f a -> f b
f <$> m = fmap f m

-- `>>=` with the function first.
(=<<) :: Monad m => (a -> m b) -> m a -> m b
f =<< m = m >>= f

-- `<*>`, made from `>>=`. An instance of `Applicative` can be defined by it.
ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = liftM2 id m n

-- Does both actions, from the left, and combines their results.
liftM2 :: Monad m => (a -> b -> c) -> m a -> m b -> m c
liftM2 f m n = m >>= \x -> n >>= \y -> return (f x y)

-- Does the actions in order, and lists their results: `sequence [Just 1, Just 2]` gives
-- `Just [1, 2]`.
sequence :: Monad m => [m a] -> m [a]
sequence ms = mapM id ms

-- Does the actions in order, and drops their results.
sequence_ :: Monad m => [m a] -> m ()
sequence_ ms = mapM_ id ms

-- Does the function's action for each element in order, and lists the results.
mapM :: Monad m => (a -> m b) -> [a] -> m [b]
mapM _ []       = return []
mapM f (x : xs) = liftM2 (:) (f x) (mapM f xs)

-- Does the function's action for each element in order, and drops the results.
mapM_ :: Monad m => (a -> m b) -> [a] -> m ()
mapM_ _ []       = return ()
mapM_ f (x : xs) = f x >> mapM_ f xs

instance Functor [] where
  fmap f xs = map f xs

instance Applicative [] where
  pure x = [x]
  fs <*> xs = concatMap (\f -> map f xs) fs

instance Alternative [] where
  empty = []
  xs <|> ys = xs ++ ys

instance Monad [] where
  xs >>= f = concatMap f xs

instance MonadFail [] where
  fail _ = []

instance Functor Maybe where
  fmap _ Nothing  = Nothing
  fmap f (Just x) = Just (f x)

instance Applicative Maybe where
  pure x = Just x
  Just f  <*> n = fmap f n
  Nothing <*> _ = Nothing
  Just _  *> n = n
  Nothing *> _ = Nothing
  liftA2 f (Just x) (Just y) = Just (f x y)
  liftA2 _ (Just _) Nothing  = Nothing
  liftA2 _ Nothing  _        = Nothing

instance Alternative Maybe where
  empty = Nothing
  Nothing    <|> n = n
  m@(Just _) <|> _ = m

instance Monad Maybe where
  Nothing >>= _ = Nothing
  Just x  >>= f = f x
  m >> n = m *> n

instance MonadFail Maybe where
  fail _ = Nothing

instance Functor (Either e) where
  fmap _ (Left e)  = Left e
  fmap f (Right x) = Right (f x)

instance Applicative (Either e) where
  pure x = Right x
  m <*> n = m >>= \f -> fmap f n
  m *> n = m >> n

instance Monad (Either e) where
  Left e  >>= _ = Left e
  Right x >>= f = f x

instance Functor ((->) r) where
  fmap f g = f . g

instance Applicative ((->) r) where
  pure x = const x
  f <*> g = \r -> f r (g r)

instance Monad ((->) r) where
  m >>= f = \r -> f (m r) r

instance Functor IO where
  fmap f m = m `bindIO` \x -> returnIO (f x)

instance Applicative IO where
  pure x = returnIO x
  m <*> n = ap m n
  m *> n = thenIO m n
  liftA2 f m n = liftM2 f m n

instance Alternative IO where
  empty = fail "mzero"
  m <|> n = m `catch` \_ -> n

instance Monad IO where
  m >>= f = bindIO m f
  m >> n = thenIO m n
  return x = returnIO x

instance MonadFail IO where
  fail message = ioError (UserError message)

returnIO :: a -> IO a
returnIO external

bindIO :: IO a -> (a -> IO b) -> IO b
bindIO external

thenIO :: IO a -> IO b -> IO b
thenIO external

----------------------------------------------------------------------------------------------------
-- Errors

-- Raises a `UserError` when it is evaluated. Unless `catch` handles that, it ends the whole program
-- with the message, where `failed` ends only one branch.
error :: String -> a
error message = prim_raise (UserError message)

-- An error with this message, for `ioError` to raise.
userError :: String -> IOError
userError message = UserError message

-- Raises the error when the action is performed, not when it is evaluated.
ioError :: IOError -> IO a
ioError e = returnIO e `bindIO` prim_raise

-- Performs the action. If that raises an error, it performs the handler's action for the error.
catch :: IO a -> (IOError -> IO a) -> IO a
catch external

prim_raise :: IOError -> a
prim_raise external

----------------------------------------------------------------------------------------------------
-- Input and output. A file is known here by the number of its handle (System/IO/handles.h).

-- Writes a character to standard output.
putChar :: Char -> IO ()
putChar external

-- Writes a text to standard output, as it is evaluated.
putStr :: String -> IO ()
putStr s = writeAll standardOutput s

standardOutput :: Int
standardOutput = 1

-- Writes a text and a line end to standard output.
putStrLn :: String -> IO ()
putStrLn s = putStr s `thenIO` putChar '\n'

-- Writes a value as `show` does, and a line end, to standard output.
print :: Show a => a -> IO ()
print x = putStrLn (show x)

-- Reads a character from standard input. At the end of that it raises an error.
getChar :: IO Char
getChar external

-- Reads a line from standard input, without its end. At the end of the input it raises an error.
getLine :: IO String
getLine external

-- The text of a file, which is read as the string is needed. Writing to the file later does not
-- change the string.
readFile :: FilePath -> IO String
readFile path = fmap textOf (prim_openContents path)

-- The rest of a file.
external data Contents

textOf :: Contents -> String
textOf contents = case prim_firstChunk contents of
  (reversed, rest) -> reverseOnto reversed (maybe [] textOf rest)

-- Makes the text all that a file holds. The file is created if there is none.
writeFile :: FilePath -> String -> IO ()
writeFile path s = prim_openOutput path False >>= fillFile s

-- Adds the text at the end of a file. The file is created if there is none.
appendFile :: FilePath -> String -> IO ()
appendFile path s = prim_openOutput path True >>= fillFile s

fillFile :: String -> Int -> IO ()
fillFile s file = (writeAll file s `catch` closeAndRaise) >> prim_close file
  where closeAndRaise e = (prim_close file <|> return ()) >> ioError e

writeAll :: Int -> String -> IO ()
writeAll _    []           = returnIO ()
writeAll file text@(c : _) = prim_writeCells file c text `bindIO` \(_ : rest) -> writeAll file rest

prim_openContents :: FilePath -> IO Contents
prim_openContents external

-- Some characters in reverse, and what comes after them.
prim_firstChunk :: Contents -> (String, Maybe Contents)
prim_firstChunk external

-- The flag says whether to append.
prim_openOutput :: FilePath -> Bool -> IO Int
prim_openOutput external

prim_write :: Int -> Char -> IO ()
prim_write external

-- Writes the first character of the string, and perhaps some more that are evaluated already. It
-- evaluates none of those, and returns the last cell that it has written.
prim_writeCells :: Int -> Char -> String -> IO String
prim_writeCells external

prim_close :: Int -> IO ()
prim_close external

----------------------------------------------------------------------------------------------------
-- Tuples

instance (Data a, Data b) => Data (a, b) where
  (a, b) === (y, z) = a === y && b === z
  aValue = (aValue, aValue)

instance (Data a, Data b, Data c) => Data (a, b, c) where
  (a, b, c) === (x, y, z) = a === x && b === y && c === z
  aValue = (aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d) => Data (a, b, c, d) where
  (a, b, c, d) === (w, x, y, z) = a === w && b === x && c === y && d === z
  aValue = (aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e) => Data (a, b, c, d, e) where
  (a, b, c, d, e) === (v, w, x, y, z) = a === v && b === w && c === x && d === y && e === z
  aValue = (aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f) => Data (a, b, c, d, e, f) where
  (a, b, c, d, e, f) === (u, v, w, x, y, z) =
    a === u && b === v && c === w && d === x && e === y && f === z
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue)

instance (Data a, Data b, Data c, Data d, Data e, Data f, Data g)
    => Data (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) === (t, u, v, w, x, y, z) =
    a === t && b === u && c === v && d === w && e === x && f === y && g === z
  aValue = (aValue, aValue, aValue, aValue, aValue, aValue, aValue)

instance (Eq a, Eq b) => Eq (a, b) where
  (a, b) == (y, z) = a == y && b == z

instance (Eq a, Eq b, Eq c) => Eq (a, b, c) where
  (a, b, c) == (x, y, z) = a == x && b == y && c == z

instance (Eq a, Eq b, Eq c, Eq d) => Eq (a, b, c, d) where
  (a, b, c, d) == (w, x, y, z) = a == w && b == x && c == y && d == z

instance (Eq a, Eq b, Eq c, Eq d, Eq e) => Eq (a, b, c, d, e) where
  (a, b, c, d, e) == (v, w, x, y, z) = a == v && b == w && c == x && d == y && e == z

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f) => Eq (a, b, c, d, e, f) where
  (a, b, c, d, e, f) == (u, v, w, x, y, z) =
    a == u && b == v && c == w && d == x && e == y && f == z

instance (Eq a, Eq b, Eq c, Eq d, Eq e, Eq f, Eq g) => Eq (a, b, c, d, e, f, g) where
  (a, b, c, d, e, f, g) == (t, u, v, w, x, y, z) =
    a == t && b == u && c == v && d == w && e == x && f == y && g == z

instance (Ord a, Ord b) => Ord (a, b) where
  compare (a, b) (y, z) = compare a y `mappend` compare b z
  (a, b) < (y, z) = precedes a y (b < z)
  (a, b) <= (y, z) = precedes a y (b <= z)

instance (Ord a, Ord b, Ord c) => Ord (a, b, c) where
  compare (a, b, c) (x, y, z) = compare a x `mappend` compare b y `mappend` compare c z
  (a, b, c) < (x, y, z) = precedes a x (precedes b y (c < z))
  (a, b, c) <= (x, y, z) = precedes a x (precedes b y (c <= z))

instance (Ord a, Ord b, Ord c, Ord d) => Ord (a, b, c, d) where
  compare (a, b, c, d) (w, x, y, z) = compare (a, (b, c, d)) (w, (x, y, z))
  (a, b, c, d) <= (w, x, y, z) = (a, (b, c, d)) <= (w, (x, y, z))

instance (Ord a, Ord b, Ord c, Ord d, Ord e) => Ord (a, b, c, d, e) where
  compare (a, b, c, d, e) (v, w, x, y, z) = compare (a, (b, c, d, e)) (v, (w, x, y, z))
  (a, b, c, d, e) <= (v, w, x, y, z) = (a, (b, c, d, e)) <= (v, (w, x, y, z))

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f) => Ord (a, b, c, d, e, f) where
  compare (a, b, c, d, e, f) (u, v, w, x, y, z) = compare (a, (b, c, d, e, f)) (u, (v, w, x, y, z))
  (a, b, c, d, e, f) <= (u, v, w, x, y, z) = (a, (b, c, d, e, f)) <= (u, (v, w, x, y, z))

instance (Ord a, Ord b, Ord c, Ord d, Ord e, Ord f, Ord g) => Ord (a, b, c, d, e, f, g) where
  compare (a, b, c, d, e, f, g) (t, u, v, w, x, y, z) =
    compare (a, (b, c, d, e, f, g)) (t, (u, v, w, x, y, z))
  (a, b, c, d, e, f, g) <= (t, u, v, w, x, y, z) =
    (a, (b, c, d, e, f, g)) <= (t, (u, v, w, x, y, z))

instance (Show a, Show b) => Show (a, b) where
  showsPrec _ (a, b) = showTuple [shows a, shows b]

instance (Show a, Show b, Show c) => Show (a, b, c) where
  showsPrec _ (a, b, c) = showTuple [shows a, shows b, shows c]

instance (Show a, Show b, Show c, Show d) => Show (a, b, c, d) where
  showsPrec _ (a, b, c, d) = showTuple [shows a, shows b, shows c, shows d]

instance (Show a, Show b, Show c, Show d, Show e) => Show (a, b, c, d, e) where
  showsPrec _ (a, b, c, d, e) = showTuple [shows a, shows b, shows c, shows d, shows e]

instance (Show a, Show b, Show c, Show d, Show e, Show f) => Show (a, b, c, d, e, f) where
  showsPrec _ (a, b, c, d, e, f) = showTuple [shows a, shows b, shows c, shows d, shows e, shows f]

instance (Show a, Show b, Show c, Show d, Show e, Show f, Show g)
    => Show (a, b, c, d, e, f, g) where
  showsPrec _ (a, b, c, d, e, f, g) =
    showTuple [shows a, shows b, shows c, shows d, shows e, shows f, shows g]

instance (Read a, Read b) => Read (a, b) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , rest <- punctuation ')' s2 ]

instance (Read a, Read b, Read c) => Read (a, b, c) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , (c, s3) <- readsAfter ',' s2
    , rest <- punctuation ')' s3 ]

instance (Read a, Read b, Read c, Read d) => Read (a, b, c, d) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , (c, s3) <- readsAfter ',' s2, (d, s4) <- readsAfter ',' s3
    , rest <- punctuation ')' s4 ]

instance (Read a, Read b, Read c, Read d, Read e) => Read (a, b, c, d, e) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d, e), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , (c, s3) <- readsAfter ',' s2, (d, s4) <- readsAfter ',' s3
    , (e, s5) <- readsAfter ',' s4
    , rest <- punctuation ')' s5 ]

instance (Read a, Read b, Read c, Read d, Read e, Read f) => Read (a, b, c, d, e, f) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d, e, f), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , (c, s3) <- readsAfter ',' s2, (d, s4) <- readsAfter ',' s3
    , (e, s5) <- readsAfter ',' s4, (f, s6) <- readsAfter ',' s5
    , rest <- punctuation ')' s6 ]

instance (Read a, Read b, Read c, Read d, Read e, Read f, Read g)
    => Read (a, b, c, d, e, f, g) where
  readsPrec _ = readParen False $ \s ->
    [ ((a, b, c, d, e, f, g), rest)
    | (a, s1) <- readsAfter '(' s, (b, s2) <- readsAfter ',' s1
    , (c, s3) <- readsAfter ',' s2, (d, s4) <- readsAfter ',' s3
    , (e, s5) <- readsAfter ',' s4, (f, s6) <- readsAfter ',' s5
    , (g, s7) <- readsAfter ',' s6
    , rest <- punctuation ')' s7 ]

instance (Bounded a, Bounded b) => Bounded (a, b) where
  minBound = (minBound, minBound)
  maxBound = (maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c) => Bounded (a, b, c) where
  minBound = (minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d) => Bounded (a, b, c, d) where
  minBound = (minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound)

instance (Bounded a, Bounded b, Bounded c, Bounded d, Bounded e) => Bounded (a, b, c, d, e) where
  minBound = (minBound, minBound, minBound, minBound, minBound)
  maxBound = (maxBound, maxBound, maxBound, maxBound, maxBound)

instance (Monoid a, Monoid b) => Monoid (a, b) where
  mempty = (mempty, mempty)
  mappend (a, b) (y, z) = (mappend a y, mappend b z)

instance (Monoid a, Monoid b, Monoid c) => Monoid (a, b, c) where
  mempty = (mempty, mempty, mempty)
  mappend (a, b, c) (x, y, z) = (mappend a x, mappend b y, mappend c z)

instance (Monoid a, Monoid b, Monoid c, Monoid d) => Monoid (a, b, c, d) where
  mempty = (mempty, mempty, mempty, mempty)
  mappend (a, b, c, d) (w, x, y, z) = (mappend a w, mappend b x, mappend c y, mappend d z)

instance (Monoid a, Monoid b, Monoid c, Monoid d, Monoid e) => Monoid (a, b, c, d, e) where
  mempty = (mempty, mempty, mempty, mempty, mempty)
  mappend (a, b, c, d, e) (v, w, x, y, z) =
    (mappend a v, mappend b w, mappend c x, mappend d y, mappend e z)
