-- Showing and reading, Data.Char, Numeric and Text.Show.
-- flags: --test
-- args: --quiet --tests 200
module ShowRead where

import Data.Char
import Numeric
import Test.Prop
import qualified Text.Show

data Shape = Dot | Circle Float | Int :+: Shape | Box { width :: Int, name :: Maybe String }
  deriving (Eq, Show, Read)

infixr 5 :+:

roundTrip :: (Eq a, Show a, Read a) => [a] -> Bool
roundTrip xs = read (show xs) == xs

characters :: Prop
characters = concatMap show "a'\"\\\0\a\t\r\SO\ESC\DEL\200"
  -=- "'a''\\'''\"''\\\\''\\NUL''\\a''\\t''\\r''\\SO''\\ESC''\\DEL''\\200'"

strings :: Prop
strings = map show ["", "'\"", "\1234\&5", "\1234x", "\SO\&H", "\SOH", "\SO\&I"]
  -=- ["\"\"", "\"'\\\"\"", "\"\\1234\\&5\"", "\"\\1234x\"", "\"\\SO\\&H\"", "\"\\SOH\""
      , "\"\\SOI\""]

everyEscapeReadsBack :: Prop
everyEscapeReadsBack = forAll [['\0' .. '\200'] ++ "\55296\1114111"] $ \cs ->
  filter (\c -> read (show c) /= c || not (roundTrip [[c, d] | d <- "1H&\\\""])) cs -=- ""

otherEscapes :: Prop
otherEscapes = read "\"\\x41\\o101\\65\\^A\\SP\\LF\\&\\ \n \\z\"" -=- "AAA\1 \nz"

numbers :: Prop
numbers = show (Just (-3 :: Int), [-1.5, 0.1, 1.0e7, 1.0e-2 :: Float], Just (-0.0 :: Float), ())
  -=- "(Just (-3),[-1.5,0.1,1.0e7,1.0e-2],Just (-0.0),())"

readingIntegers :: Prop
readingIntegers =
  map reads [" 12 x", "-3", "( ( - 4 ) )", "0x1Fg", "0o17", "0b102", "0x", "1.5", "1e3", "+1"
            , "1.e"]
  -=- [[(12, " x")], [(-3, "")], [(-4, "")], [(31, "g")], [(15, "")], [(2, "2")], [(0, "x")], [], []
      , [], [(1 :: Int, ".e")]]

-- Short and long numbers take different paths, in both directions.
integersOfEveryLength :: Prop
integersOfEveryLength = filter (not . agrees) numerals -=- []
  where
    numerals = concatMap around [1 .. 45]
    around k = [(10 ^ k - 1, replicate k '9'), (10 ^ k, '1' : replicate k '0')]
    agrees (n, text) =
      show n == text && shows n "x" == text ++ "x" && show (Just (-n)) == "Just (-" ++ text ++ ")"
        && reads (text ++ ",") == [(n :: Int, ",")] && reads (" -" ++ text) == [(-n, "")]

aroundIntegers :: Prop
aroundIntegers =
  map reads ["", " ", "-", "- 5", "--5", "-x", "-0x10", "007", "7up", "7_", "7.", "7..9", "7e"
            , "7e+1"]
  -=- [[], [], [], [(-5, "")], [], [], [(-16, "")], [(7, "")], [(7, "up")], [(7, "_")], [(7, ".")]
      , [(7, "..9")], [(7 :: Int, "e")], []]

integersNeedNothingAfterThem :: Prop
integersNeedNothingAfterThem =
  (map fst (reads ("12 " ++ failed)), take 2 (shows (34 :: Int) failed)) -=- ([12 :: Int], "34")

aLongNumeral :: Prop
aLongNumeral = always (read sevens == number && show number == sevens)
  where sevens = replicate 20000 '7'
        number = (10 ^ 20000 `div` 9) * 7 :: Int

readingFloats :: Prop
readingFloats =
  show (map read ["1", "-2.5e-1", "1E+2", "0x10", "NaN", "-Infinity", "1e999"] :: [Float])
  -=- "[1.0,-0.25,100.0,16.0,NaN,-Infinity,Infinity]"

structuresReadBack :: (Shape, [Either Char Ordering], (), Bool) -> Prop
structuresReadBack x = always (roundTrip [x])

recordsReadBack :: Prop
recordsReadBack = always (roundTrip [(-1) :+: 2 :+: Box (-3) (Just "\n"), Circle (-1.0e-9)])

wideTuples :: Prop
wideTuples = show (read " ( 1 , 'a',\"b\",['c'],( ),[ ],(True)) "
                     :: (Int, Char, String, String, (), [Int], Bool))
  -=- "(1,'a',\"b\",\"c\",(),[],True)"

badLiterals :: Prop
badLiterals =
  (concatMap reads ["''", "'ab'", "'\\q'", "'\\1114112'", "'\\&'"]
  , concatMap reads ["\"a", "\"\\ x\"", "['a',]"])
  -=- ([] :: [(Char, String)], [] :: [(String, String)])

failedRead :: Prop
failedRead = (read "1 2" ? read "" ? read "3") <~> (3 :: Int)

tokens :: Prop
tokens = go "f' _x<=(1.5e-3,'\\'')\"a\\\"b\"`2.x"
    -=- ["f'", "_x", "<=", "(", "1.5e-3", ",", "'\\''", ")", "\"a\\\"b\"", "`", "2", ".", "x"]
  where go s = [t | (token, rest) <- lex s, token /= "", t <- token : go rest]

showIsLazy :: Prop
showIsLazy = (take 6 (show [1 :: Int ..]), take 3 (show (repeat 'a'))) -=- ("[1,2,3", "\"aa")

helpers :: Prop
helpers = Text.Show.showParen True (showTuple [Text.Show.showChar 'a', Text.Show.shows 'b']) "!"
  -=- "((a,'b'))!"

classes :: Prop
classes = [ length (filter p ['\0' .. '\x3000'])
          | p <- [ isAscii, isLatin1, isAsciiLower, isAsciiUpper, isControl, isAlpha, isAlphaNum
                 , isBinDigit, isOctDigit, isDigit, isHexDigit, isSpace ] ]
  -=- [128, 256, 26, 26, 65, 52, 62, 2, 8, 10, 22, 13]

conversions :: Prop
conversions =
  (map toUpper "az{1", map toLower "AZ[1", map digitToInt "09aF", map intToDigit [0, 9, 10, 15])
  -=- ("AZ{1", "az[1", [0, 9, 10, 15], "09AF")

notADigit :: PropIO
notADigit = toError (digitToInt 'g')

radixes :: Prop
radixes =
  [readInt " -12x", readNat "-1", readNat "007", readHex "fFg", readOct "178", readBin "102"]
  -=- [[(-12, "x")], [], [(7, "")], [(255, "g")], [(15, "8")], [(2, "2")]]
