-- Terms of any type: as text, for System.IO.Unsafe and the package read-legacy, and built or taken
-- apart, for the test runner.
module Sprite.Terms
  ( Term, readsTerm, showInPrefixForm, symbolOf, construct, deconstruct, toTerm, fromTerm
  ) where

-- A term whose type is not known.
data Term

-- The modules in which to look for constructors, and the variables by name.
data Names = Names [String] [(String, Term)]

-- A constructor is looked for in each of the modules in turn, and then in the Prelude.
readsTerm :: [String] -> [(String, v)] -> ReadS a
readsTerm modules variables text = coerced (term (Names modules (prim_coerce variables)) text)

coerced :: [(a, String)] -> [(b, String)]
coerced results = prim_coerce results

-- Constructor operators have no fixities here: they group to the right, as `:` does.
term :: Names -> ReadS Term
term names text = concatMap operation (operand names True text)
  where
    operation (left, s) = case dropWhile isSpace s of
      ':' : _ -> [ (construct symbol [left, right], u)
                 | (name, t) <- lex s, (symbol, 2) <- constructor names name
                 , (right, u) <- term names t ]
      _       -> [(left, s)]

-- The flag says whether the operand may be an application or a negative number.
operand :: Names -> Bool -> ReadS Term
operand names@(Names _ variables) isOpen text = case dropWhile isSpace text of
    '(' : s -> case dropWhile isSpace s of
      ':' : _ -> [result | (name, t) <- lex s, (")", u) <- lex t, result <- applied name u]
      _       -> [result | (xs, t) <- elements names ')' s, result <- tuple xs t]
    '[' : s          -> coerced (elements names ']' s)
    '-' : _ | isOpen -> number text
    '\'' : _         -> coerced (reads text :: [(Char, String)])
    '"' : _          -> coerced (reads text :: [(String, String)])
    '_' : _          -> [(x, s) | (name, s) <- lex text, Just x <- [lookup name variables]]
    c : _ | isDigit c -> number text
    _ -> concat [ if name == "NaN" || name == "Infinity" then number text else applied name s
                | (name, s) <- lex text ]
  where
    applied name s = [ (construct symbol xs, t) | (symbol, arity) <- constructor names name
                                                , arity == 0 || isOpen
                                                , (xs, t) <- fields names arity s ]
    tuple xs s = case xs of
      [x] -> [(x, s)]
      _   -> let name = '(' : replicate (length xs - 1) ',' ++ ")"
             in [(construct symbol xs, s) | (symbol, _) <- constructor names name]

number :: ReadS Term
number text =
  take 1 (coerced (reads text :: [(Int, String)]) ++ coerced (reads text :: [(Float, String)]))

fields :: Names -> Int -> ReadS [Term]
fields names count text
  | count == 0 = [([], text)]
  | otherwise  = [ (x : xs, t) | (x, s) <- operand names False text
                               , (xs, t) <- fields names (count - 1) s ]

-- Terms between commas, up to a closing bracket.
elements :: Names -> Char -> ReadS [Term]
elements names closing text = case dropWhile isSpace text of
    c : rest | c == closing -> [([], rest)]
    _                       -> more [] text
  where
    more earlier s = case term names s of
      []         -> []
      (x, t) : _ -> case dropWhile isSpace t of
        c : rest | c == ','     -> more (x : earlier) rest
                 | c == closing -> [(reverse (x : earlier), rest)]
        _                       -> []

-- Its symbol and its arity, if there is one of that name.
constructor :: Names -> String -> [(Int, Int)]
constructor (Names modules _) name = prim_findConstructor modules name

-- Forgets a value's type.
toTerm :: a -> Term
toTerm x = prim_coerce x

-- The term must have that type.
fromTerm :: Term -> a
fromTerm x = prim_coerce x

-- Of a module's constructor, which need not be exported.
symbolOf :: String -> String -> Int
symbolOf owner name = fst (head (prim_findConstructor [owner] name))

-- The symbol and the fields of a constructor that has any. Neither function evaluates the fields.
deconstruct :: Term -> Maybe (Int, [Term])
deconstruct x = prim_deconstruct x

-- Applies the constructor with this symbol to its fields.
construct :: Int -> [Term] -> Term
construct symbol xs = symbol `seq` length xs `seq` prim_construct symbol xs

prim_findConstructor :: [String] -> String -> [(Int, Int)]
prim_findConstructor external

prim_construct :: Int -> [Term] -> Term
prim_construct external

prim_deconstruct :: Term -> Maybe (Int, [Term])
prim_deconstruct external

prim_coerce :: a -> b
prim_coerce external

-- Every application stands in parentheses, with its constructor first: `(Just ((:+) 1 (-2)))`.
showInPrefixForm :: a -> String
showInPrefixForm external
