-- Operations whose results depend on the order of evaluation, or that go around the types.
module System.IO.Unsafe
  ( unsafePerformIO, trace, spawnConstraint, isVar, isGround, identicalVar, compareAnyTerm
  , showAnyTerm, showAnyExpression, readsAnyUnqualifiedTerm, readAnyUnqualifiedTerm
  ) where

import System.IO (hPutStr, stderr)

unsafePerformIO :: IO a -> a
unsafePerformIO external

-- Writes the message to standard error, with no newline, when the second argument is needed.
trace :: String -> a -> a
trace message x = unsafePerformIO (hPutStr stderr $!! message) `seq` x

-- The second argument, while the constraint is solved concurrently. A caught error drops it.
spawnConstraint :: Bool -> a -> a
spawnConstraint external

-- Whether the head normal form is an unbound variable.
isVar :: Data a => a -> Bool
isVar x = prim_isVar x

-- Whether the normal form has no unbound variable.
isGround :: Data a => a -> Bool
isGround x = prim_isGround x

-- Whether both are the same unbound variable.
identicalVar :: Data a => a -> a -> Bool
identicalVar x y = prim_identicalVar x y

-- Compares normal forms, constructors by the order of their declaration.
compareAnyTerm :: a -> a -> Ordering
compareAnyTerm x y = compare (prim_compareTerms x y) 0

-- The normal form, as a program prints it.
showAnyTerm :: a -> String
showAnyTerm x = prim_showTerm x

-- The expression as far as it has been evaluated.
showAnyExpression :: a -> String
showAnyExpression x = prim_showExpression x

prim_isVar, prim_isGround :: a -> Bool
prim_isVar external
prim_isGround external

prim_identicalVar :: a -> a -> Bool
prim_identicalVar external

prim_compareTerms :: a -> a -> Int
prim_compareTerms external

prim_showTerm, prim_showExpression :: a -> String
prim_showTerm external
prim_showExpression external

----------------------------------------------------------------------------------------------------
-- Reading a term of any type

-- A term whose type is not known.
data Term

-- Reads a ground term whose constructors come from the given modules or the Prelude. Nothing checks
-- that it has the type at which it is used.
readsAnyUnqualifiedTerm :: [String] -> ReadS a
readsAnyUnqualifiedTerm modules text = coerced (term modules text)

readAnyUnqualifiedTerm :: [String] -> String -> a
readAnyUnqualifiedTerm modules text =
  case [x | (x, rest) <- readsAnyUnqualifiedTerm modules text, all isSpace rest] of
    []    -> error "System.IO.Unsafe.readAnyUnqualifiedTerm: no parse"
    x : _ -> x

coerced :: [(a, String)] -> [(b, String)]
coerced results = [(prim_coerce x, rest) | (x, rest) <- results]

-- Constructor operators have no fixities here: they group to the right, as `:` does.
term :: [String] -> ReadS Term
term modules text = concatMap operation (operand modules True text)
  where
    operation (left, s) = case lex s of
      [(name@(':' : _), t)] | prim_constructorArity modules name == 2
        -> [(prim_construct modules name [left, right], u) | (right, u) <- term modules t]
      _ -> [(left, s)]

-- The flag says whether the operand may be an application or a negative number.
operand :: [String] -> Bool -> ReadS Term
operand modules isOpen text = case lex text of
    [("(", s)] -> case lex s of
      [(name@(':' : _), t)] -> [result | (")", u) <- lex t, result <- constructor name u]
      _                     -> [result | (xs, t) <- elements modules ")" s, result <- tuple xs t]
    [("[", s)]          -> coerced (elements modules "]" s)
    [("-", _)] | isOpen -> number text
    [('\'' : _, _)]     -> coerced (reads text :: [(Char, String)])
    [('"' : _, _)]      -> coerced (reads text :: [(String, String)])
    [(token@(c : _), s)]
      | isDigit c || token `elem` ["NaN", "Infinity"] -> number text
      | otherwise                                     -> constructor token s
    _ -> []
  where
    constructor name s =
      let arity = prim_constructorArity modules name
      in [ (prim_construct modules name xs, t)
         | arity == 0 || isOpen && arity > 0, (xs, t) <- fields modules arity s ]
    tuple xs s = case xs of
      [x] -> [(x, s)]
      _   -> let name = '(' : replicate (length xs - 1) ',' ++ ")"
             in [(prim_construct modules name xs, s) | prim_constructorArity modules name >= 0]

number :: ReadS Term
number text =
  take 1 (coerced (reads text :: [(Int, String)]) ++ coerced (reads text :: [(Float, String)]))

fields :: [String] -> Int -> ReadS [Term]
fields modules count text
  | count == 0 = [([], text)]
  | otherwise  = [ (x : xs, t) | (x, s) <- operand modules False text
                               , (xs, t) <- fields modules (count - 1) s ]

-- Terms between commas, up to a closing bracket.
elements :: [String] -> String -> ReadS [Term]
elements modules closing text = case lex text of
    [(token, rest)] | token == closing -> [([], rest)]
    _                                  -> more [] text
  where
    more earlier s = case [(x, token, u) | (x, t) <- term modules s, (token, u) <- lex t] of
      [(x, ",", rest)]                      -> more (x : earlier) rest
      [(x, token, rest)] | token == closing -> [(reverse (x : earlier), rest)]
      _                                     -> []

-- Negative if there is no such constructor.
prim_constructorArity :: [String] -> String -> Int
prim_constructorArity external

prim_construct :: [String] -> String -> [a] -> b
prim_construct external

prim_coerce :: a -> b
prim_coerce external
