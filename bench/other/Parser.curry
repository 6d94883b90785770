-- Monadic parser combinators read generated arithmetic expressions.
module Parser where

import Data.Char (isDigit, isSpace, ord)
import Data.List (sum)

newtype Parser a = Parser (String -> Maybe (a, String))

parse :: Parser a -> String -> Maybe (a, String)
parse (Parser p) = p

instance Functor Parser where
  fmap f p = p >>= \x -> return (f x)

instance Applicative Parser where
  pure x = Parser (\input -> Just (x, input))
  pf <*> px = pf >>= \f -> fmap f px

instance Monad Parser where
  return = pure
  p >>= k = Parser (\input -> case parse p input of
    Nothing        -> Nothing
    Just (x, rest) -> parse (k x) rest)

orElse :: Parser a -> Parser a -> Parser a
orElse p q = Parser (\input -> case parse p input of
  Nothing -> parse q input
  found   -> found)

satisfy :: (Char -> Bool) -> Parser Char
satisfy ok = Parser (\input -> case input of
  c : rest | ok c -> Just (c, rest)
  _               -> Nothing)

zeroOrMore, oneOrMore :: Parser a -> Parser [a]
zeroOrMore p = oneOrMore p `orElse` return []
oneOrMore p = do
  x  <- p
  xs <- zeroOrMore p
  return (x : xs)

token :: Parser a -> Parser a
token p = p <* zeroOrMore (satisfy isSpace)

symbol :: Char -> Parser Char
symbol c = token (satisfy (== c))

chain :: Parser a -> Parser (a -> a -> a) -> Parser a
chain operand operator = operand >>= more
  where more x = (do { f <- operator; y <- operand; more (f x y) }) `orElse` return x

data Expression = Number Int | Binary Char Expression Expression

expression, term, factor :: Parser Expression
expression = chain term (fmap Binary (symbol '+' `orElse` symbol '-'))
term       = chain factor (fmap Binary (symbol '*'))
factor     = number `orElse` (symbol '(' *> expression <* symbol ')')
  where number = fmap (Number . foldl digit 0) (token (oneOrMore (satisfy isDigit)))
        digit n c = 10 * n + ord c - ord '0'

value :: Expression -> Int
value (Number n) = n
value (Binary operator a b) = apply' (value a) (value b) `mod` 1000003
  where apply' = case operator of { '+' -> (+); '-' -> (-); _ -> (*) }

sample :: Int -> Int -> ShowS
sample depth seed
  | depth == 0 = shows (seed `mod` 1000)
  | otherwise  = showChar '(' . part 1 . showString " + " . part 2 . showString " * " . part 3
               . showString " - " . part 4 . showChar ')'
  where part n = sample (depth - 1) (seed * 7 + n)

main :: IO ()
main = print (sum [ maybe 0 (value . fst) (parse expression (sample 5 n "")) | n <- [1 .. 1200] ])
