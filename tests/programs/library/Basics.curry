-- The Prelude's numbers, lists, classes and logic.
-- flags: --test
-- args: --quiet --tests 200
module Basics where

import Control.Search.SearchTree (allValuesBFS, someSearchTree)
import Test.Prop

-- Numbers

divisions :: Prop
divisions = [(divMod x y, quotRem x y) | x <- [7, -7], y <- [2, -2 :: Int]]
  -=- [((3, 1), (3, 1)), ((-4, -1), (-3, 1)), ((-4, 1), (-3, -1)), ((3, -1), (3, -1))]

divisionLaw :: Int -> Int -> Prop
divisionLaw x y = y /= 0 ==> (div x y * y + mod x y, quot x y * y + rem x y) -=- (x, x)

powers :: Prop
powers = [2 ^ n | n <- [0, 1, 5, 100 :: Int]] -=- [1, 2, 32, 1267650600228229401496703205376 :: Int]

signs :: Prop
signs = ([(abs n, signum n, even n, odd n) | n <- [-3, 0, 4 :: Int]], show (abs (-0.0 :: Float)))
  -=- ([(3, -1, False, True), (0, 0, True, False), (4, 1, True, False)], "0.0")

roundings :: Prop
roundings = [[truncate x, round x, ceiling x, floor x] | x <- [2.5, 3.5, -2.5, -0.6 :: Float]]
  -=- [[2, 2, 3, 2], [3, 4, 4, 3], [-2, -2, -2, -3], [0, -1, 0, -1 :: Int]]

floats :: Prop
floats =
  [sqrt 16, 2 ** 10, logBase 2 8, recip 4, cos pi, snd (properFraction (-3.75) :: (Int, Float))]
  -=- [4, 1024, 3, 0.25, -1, -0.75]

notANumber :: Prop
notANumber = [compared nan 1 | compared <- [(==), (<), (<=), (>), (>=), (/=)]]
    -=- [False, False, False, False, False, True]
  where nan = 0 / 0 :: Float

badArguments :: PropIO
badArguments = mapM message [div 1 0, mod 1 0, quot 1 0, rem 1 0, 2 ^ (-1 :: Int)]
    `returns` replicate 4 "user error: division by zero" ++ ["user error: Prelude.^: negative exponent"]
  where message n = (return $!! show (n :: Int)) `catch` (return . show)

codesOutOfRange :: Prop
codesOutOfRange = map (ord . chr) [-1, 0x110000, 2 ^ 70] -=- [0, 0x10FFFF, 0x10FFFF]

noCharacterBeyondTheEnds :: Prop
noCharacterBeyondTheEnds = (succ maxBound ? pred minBound ? succ 'a') <~> 'b'

leftOperandFirst :: Prop
leftOperandFirst = failing (anyOf [(<), (>), (<=), (>=), (==)] (failed :: Int) (error "right")
                         ? anyOf [(<), (>), (<=), (>=), (==)] (failed :: Float) (error "right")
                         ? anyOf [div, mod, quot, rem] failed (0 :: Int) == 0)

-- Order and enumerations

ordersAgree :: ([Int], Maybe Char, Bool) -> ([Int], Maybe Char, Bool) -> Prop
ordersAgree x y = [x < y, x <= y, x == y, x >= y, x > y, min x y == x, max x y == x]
    -=- [order == LT, order /= GT, order == EQ, order /= LT, order == GT, order /= GT, order /= LT]
  where order = compare x y

wideTuples :: Prop
wideTuples = [compare (seven a 'b') (seven 1 c) | (a, c) <- [(0, 'a'), (1, 'a'), (1, 'b')]]
    -=- [LT, GT, EQ]
  where seven a c = (a :: Int, (), (), (), (), (), c)

ranges :: Prop
ranges =
  [[1 .. 3], [3 .. 1], [1, 3 .. 6], [5, 3 .. 0], [1, 0 .. 2], take 3 [2, 2 .. 2], take 2 [7 ..]]
  -=- [[1, 2, 3], [], [1, 3, 5], [5, 3, 1], [], [2, 2, 2], [7, 8 :: Int]]

otherRanges :: Prop
otherRanges =
  (['a', 'c' .. 'f'], ['\3', '\1' ..], ['\1114110' ..], [False ..], [GT, EQ ..], [() ..])
  -=- ("ace", "\3\1", "\1114110\1114111", [False, True], [GT, EQ, LT], [()])

bounds :: Prop
bounds = [minBound, maxBound] -=- [(False, LT, '\0', ()), (True, GT, '\1114111', ())]

-- Lists

parts :: Int -> [Bool] -> Prop
parts n xs = (splitAt n xs, take n xs ++ drop n xs, span id xs, break not xs)
  -=- ((take n xs, drop n xs), xs, (takeWhile id xs, dropWhile id xs), span id xs)

reversing :: [a] -> [a] -> Prop
reversing xs ys = length (reverse (xs ++ ys)) -=- length xs + length ys

folds :: Prop
folds = [foldl (-) 0 xs, foldr (-) 0 xs, foldl1 (-) xs, foldr1 (-) xs, xs !! 2, until (> 9) (* 2) 1]
    -=- [-7, 3, -5, 3, 4, 16]
  where xs = [1, 2, 4 :: Int]

searches :: Prop
searches = (lookup 'b' (zip "abb" "xyz"), 'c' `elem` "abc", 'c' `notElem` "abc", and [], or [])
  -=- (Just 'y', True, False, True, False)

zips :: Prop
zips = (unzip (zip "abc" "de"), unzip3 (zip3 "ab" "cde" "fg"))
  -=- (("ab", "de"), ("ab", "cd", "fg"))

text :: Prop
text =
  (map lines ["", "\n", "a\n\nb", "a\n"], words " a\tb\160 c\n", unwords ["a", ""], unlines ["a"])
  -=- ([[], [""], ["a", "", "b"], ["a"]], ["a", "b", "c"], "a ", "a\n")

laziness :: Prop
laziness = [ take 0 failed, take 1 ('a' : failed), fst (unzip (zip "" failed))
           , take 1 (fst (span isLower ('a' : failed))), take 1 (head (lines ('a' : failed)))
           , foldl (\_ x -> x) failed ["b"], show (length [failed, failed]) ]
  -=- ["", "a", "", "a", "a", "b", "2"]

partialFunctions :: Prop
partialFunctions = failing (head "" ? head (tail "") ? "a" !! 1 ? repeat 'a' !! (-1) ? anyOf "")

-- Monoids and monads

monoids :: Prop
monoids = (mconcat [("a", Nothing, EQ), ("b", Just "c", GT), ("", Just "d", LT)], mappend id id "x")
  -=- (("ab", Just "cd", GT), "xx")

monads :: Prop
monads = ( sequence ["ab", "cd"], mapM (`lookup` [('a', 'b')]) "aa", Left 'e' >> Right ()
         , ((++) <*> reverse) "ab", [succ, pred] <*> "bc", Nothing <|> ('x' <$ Just ()) )
  -=- (["ac", "ad", "bc", "bd"], Just "bb", Left 'e', "abba", "cdab", Just 'x')

alternativeActions :: PropIO
alternativeActions = (fail "no" <|> empty <|> return 'a' <* return 'b') `returns` 'a'

errorsWaitForTheirTurn :: PropIO
errorsWaitForTheirTurn =
  (ioError (IOError "unused") `seq` ioError (FailError "used")) `catch` return
    `returns` FailError "used"

-- Instances that leave out every method they may.

newtype Parser a = Parser (String -> [(a, String)])

parse :: Parser a -> String -> [(a, String)]
parse (Parser p) = p

instance Functor Parser where
  fmap f p = p >>= return . f

instance Applicative Parser where
  pure x = Parser (\s -> [(x, s)])
  (<*>) = ap

instance Monad Parser where
  p >>= f = Parser (\s -> [result | (x, rest) <- parse p s, result <- parse (f x) rest])

instance Alternative Parser where
  empty = Parser (const [])
  p <|> q = Parser (\s -> parse p s ++ parse q s)

repetition :: Prop
repetition = map (`parse` "12a") [some digit, many digit, digit *> some digit <* pure ()]
    -=- [[("12", "a"), ("1", "2a")], [("12", "a"), ("1", "2a"), ("", "12a")], [("2", "a")]]
  where digit = Parser (\s -> [(c, tail s) | c <- take 1 s, isDigit c])

newtype Length = Length Float

instance Eq Length where
  Length x /= Length y = x /= y

instance Ord Length where
  compare (Length x) (Length y) = compare x y

instance Num Length where
  Length x + Length y = Length (x + y)
  Length x * Length y = Length (x * y)
  negate (Length x) = Length (negate x)
  abs (Length x) = Length (abs x)
  signum (Length x) = Length (signum x)
  fromInt n = Length (fromInt n)

instance Fractional Length where
  recip (Length x) = Length (recip x)
  fromFloat x = Length x

instance Real Length where
  toFloat (Length x) = x

instance RealFrac Length where
  properFraction (Length x) = let (whole, part) = properFraction x in (whole, Length part)

defaultRounding :: Float -> Prop
defaultRounding x = each (Length x * 4 / 4 - 0) -=- each x
  where each y = [truncate y, round y, ceiling y, floor y :: Int]

-- Logic

narrowing :: Prop
narrowing = let xs, ys free in (xs ++ ys =:= "ab" &> (xs, ys))
  <~~> (("", "ab") ? ("a", "b") ? ("ab", ""))

lengthNarrows :: Prop
lengthNarrows = length (unknown :: [Bool]) ~> (0 ? 3)

concurrentConjunction :: Prop
concurrentConjunction = let x free in ((x + 1 == 3 & x =:= (2 :: Int)) &> x) -=- 2

strictApplication :: Prop
strictApplication = anyOf [ const 'a' $! [failed], const 'b' $!! [failed], const 'c' $! failed
                          , const 'd' $!! [x], const 'e' $# [x], const 'f' $## [True] ]
    <~~> anyOf "adef"
  where x = unknown :: Bool

waitingForVariables :: Prop
waitingForVariables = let x, y, z free in
  ( ((not $# x) & x =:= False) && ((and $## [y]) & y =:= True)
    && (null (ensureSpine z) & z =:= "") ) -=- True

finiteValues :: Prop
finiteValues = (aValue :: (Maybe Bool, Either () Ordering)) # 12

simpleValues :: Prop
simpleValues = (simplest 5, simplest 4, simplest 3)
  -=- ([0, 1, -1, 2, 3 :: Int], "ab A", [0, 0.5, 1 :: Float])

simplest :: Data a => Int -> [a]
simplest count = take count (allValuesBFS (someSearchTree aValue))
