-- Combinators: prints JSON with a pretty printer, and reads it back with an applicative parser.
module Json where

import Control.Applicative
import Data.Char (digitToInt, isDigit, isSpace)
import Data.List (intersperse, sum)

data Value = Null | Boolean Bool | Number Int | Text String | Array [Value] | Object [(String, Value)]
  deriving (Eq, Show)

newtype Parser a = Parser { parse :: String -> Maybe (a, String) }

instance Functor Parser where
  fmap f p = Parser $ \s -> fmap (\(a, rest) -> (f a, rest)) (parse p s)

instance Applicative Parser where
  pure a = Parser $ \s -> Just (a, s)
  p <*> q = Parser $ \s -> do
    (f, rest) <- parse p s
    (a, rest') <- parse q rest
    return (f a, rest')

instance Alternative Parser where
  empty = Parser (const Nothing)
  p <|> q = Parser $ \s -> parse p s <|> parse q s

satisfy :: (Char -> Bool) -> Parser Char
satisfy test = Parser $ \s -> case s of
  c : cs | test c -> Just (c, cs)
  _               -> Nothing

char :: Char -> Parser Char
char c = satisfy (== c)

keyword :: String -> Parser String
keyword = foldr (\c rest -> (:) <$> char c <*> rest) (pure [])

token :: Parser a -> Parser a
token p = p <* many (satisfy isSpace)

symbol :: Char -> Parser Char
symbol = token . char

sepBy :: Parser a -> Parser b -> Parser [a]
sepBy p separator = (:) <$> p <*> many (separator *> p) <|> pure []

number :: Parser Int
number = negate <$> (char '-' *> natural) <|> natural
  where natural = foldl (\n d -> 10 * n + digitToInt d) 0 <$> some (satisfy isDigit)

text :: Parser String
text = char '"' *> many (char '\\' *> satisfy (const True) <|> satisfy (/= '"')) <* char '"'

value :: Parser Value
value = token $ Null <$ keyword "null"
  <|> Boolean True <$ keyword "true"
  <|> Boolean False <$ keyword "false"
  <|> Number <$> number
  <|> Text <$> text
  <|> Array <$> (symbol '[' *> sepBy value (symbol ',') <* char ']')
  <|> Object <$> (symbol '{' *> sepBy member (symbol ',') <* char '}')
  where member = (,) <$> token text <* symbol ':' <*> value

-- Documents, after Wadler's "A prettier printer".
data Doc = Nil | Str String | Line | Cat Doc Doc | Nest Int Doc | Group Doc

infixr 6 <+>

(<+>) :: Doc -> Doc -> Doc
(<+>) = Cat

data Mode = Flat | Broken
  deriving Eq

render :: Int -> Doc -> String
render width doc = go 0 [(0, Broken, doc)]
  where
    go _ [] = ""
    go column ((indent, mode, d) : rest) = case d of
      Nil      -> go column rest
      Str s    -> s ++ go (column + length s) rest
      Cat a b  -> go column ((indent, mode, a) : (indent, mode, b) : rest)
      Nest n a -> go column ((indent + n, mode, a) : rest)
      Line | mode == Flat -> ' ' : go (column + 1) rest
           | otherwise    -> '\n' : replicate indent ' ' ++ go indent rest
      Group a  -> go column ((indent, if fits (width - column) [a] then Flat else Broken, a) : rest)

fits :: Int -> [Doc] -> Bool
fits room docs = room >= 0 && case docs of
  []               -> True
  Nil : rest       -> fits room rest
  Str s : rest     -> fits (room - length s) rest
  Line : rest      -> fits (room - 1) rest
  Cat a b : rest   -> fits room (a : b : rest)
  Nest _ a : rest  -> fits room (a : rest)
  Group a : rest   -> fits room (a : rest)

enclose :: String -> String -> [Doc] -> Doc
enclose open close items =
  Group (Str open <+> Nest 2 (Line <+> foldr (<+>) Nil (intersperse (Str "," <+> Line) items))
           <+> Line <+> Str close)

pretty :: Value -> Doc
pretty Null        = Str "null"
pretty (Boolean b) = Str (if b then "true" else "false")
pretty (Number n)  = Str (show n)
pretty (Text s)    = Str (show s)
pretty (Array vs)  = enclose "[" "]" (map pretty vs)
pretty (Object ms) = enclose "{" "}" [Str (show k) <+> Str ": " <+> pretty v | (k, v) <- ms]

sample :: Int -> Int -> Value
sample depth seed = case (if depth == 0 then seed `mod` 4 else 2 + seed `mod` 5) of
    0 -> Null
    1 -> Boolean (odd (seed `div` 4))
    2 -> Number (seed - 40000)
    3 -> Text (take (seed `mod` 19) (drop (seed `mod` 7) "a \"quoted\" name and a path\\file"))
    4 -> Array children
    _ -> Object (zip (words "id name owner tags parts notes") children)
  where children = [sample (depth - 1) ((seed * 75 + k * 7411) `mod` 65537) | k <- [0 .. seed `mod` 6]]

roundTrip :: Value -> Int
roundTrip v = case parse value printed of
    Just (v', "") | v' == v -> length printed
    _                       -> error ("cannot read " ++ show v)
  where printed = render 72 (pretty v)

main :: IO ()
main = print (sum (map (roundTrip . sample 5) [1 .. 6000]))
