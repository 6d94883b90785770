-- Command-line options in the GNU style: `-v`, `-vq`, `-oFILE`, `-o FILE`, `--output=FILE` and
-- `--output FILE`. A long option may be cut short while it is unambiguous. `--` ends the options.
module System.Console.GetOpt
  ( OptDescr (..), ArgDescr (..), ArgOrder (..), getOpt, getOpt', usageInfo
  ) where

import Data.List (intercalate, isPrefixOf, maximum)

-- One option of a program.
data OptDescr a
  = Option [Char] [String] (ArgDescr a) String -- its letters, long names, argument and explanation

-- An option's argument, and the value that the option stands for. The string names the argument in
-- the usage.
data ArgDescr a
  = NoArg a                           -- it takes none
  | ReqArg (String -> a) String       -- it needs one, which may be the next word
  | OptArg (Maybe String -> a) String -- it may have one in the same word: `-oX`, `--out=X`

-- What an operand does, which is a word that is no option.
data ArgOrder a
  = RequireOrder                -- it ends the options
  | Permute                     -- it may stand among them
  | ReturnInOrder (String -> a) -- it becomes an option, by this function

data Item a = Recognised a | Operand String | Unknown String | Mistake String

-- Reads a command line by a table of options. It gives the options' values, the operands and the
-- error messages, each of which ends its line.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order table arguments = case getOpt' order table arguments of
  (options, operands, unknowns, mistakes) ->
    (options, operands, mistakes ++ ["unrecognized option " ++ quoted u ++ "\n" | u <- unknowns])

-- As `getOpt`, but gives the unknown options apart, before the other error messages.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order table arguments =
    ( [x | Recognised x <- items], [s | Operand s <- items]
    , [s | Unknown s <- items], [s | Mistake s <- items] )
  where
    items = parse arguments
    parse [] = []
    parse (word : rest) = case word of
      "--"                  -> map operand rest
      '-' : '-' : text      -> continue (longOption table text rest)
      '-' : letter : others -> continue (shortOption table letter others rest)
      _ -> case order of
        RequireOrder -> map Operand (word : rest)
        _            -> operand word : parse rest
    continue (item, rest) = item : parse rest
    operand word = case order of
      ReturnInOrder option -> Recognised (option word)
      _                    -> Operand word

-- Each of these two takes one option, and gives back the words that are left.

longOption :: [OptDescr a] -> String -> [String] -> (Item a, [String])
longOption table text rest = case if null exact then named (name `isPrefixOf`) else exact of
    [] -> (Unknown ("--" ++ text), rest)
    [Option _ _ (NoArg _) _] | not (null suffix)
      -> (mistake shown "doesn't allow an argument", rest)
    [Option _ _ argument _] -> withArgument shown argument attached rest
    candidates              -> (ambiguous shown candidates, rest)
  where
    (name, suffix) = break (== '=') text
    shown = "--" ++ name
    attached = if null suffix then Nothing else Just (tail suffix)
    exact = named (== name)
    named matches = [option | option@(Option _ names _ _) <- table, any matches names]

shortOption :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
shortOption table letter others rest =
  case [option | option@(Option letters _ _ _) <- table, letter `elem` letters] of
    []                       -> (Unknown shown, bundled)
    [Option _ _ (NoArg x) _] -> (Recognised x, bundled)
    [Option _ _ argument _]  -> withArgument shown argument attached rest
    candidates               -> (ambiguous shown candidates, rest)
  where
    shown = ['-', letter]
    attached = if null others then Nothing else Just others
    bundled = if null others then rest else ('-' : others) : rest

-- Only a required argument can be the next word.
withArgument :: String -> ArgDescr a -> Maybe String -> [String] -> (Item a, [String])
withArgument _     (NoArg x)                _        rest = (Recognised x, rest)
withArgument _     (OptArg option _)        attached rest = (Recognised (option attached), rest)
withArgument shown (ReqArg option argument) attached rest = case maybe rest (: rest) attached of
  value : later -> (Recognised (option value), later)
  []            -> (mistake shown ("requires an argument " ++ argument), [])

mistake :: String -> String -> Item a
mistake shown complaint = Mistake ("option " ++ quoted shown ++ " " ++ complaint ++ "\n")

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous shown candidates =
  Mistake (usageInfo ("option " ++ quoted shown ++ " is ambiguous; could be one of:") candidates)

quoted :: String -> String
quoted s = "`" ++ s ++ "'"

-- The text for `--help`: the heading, then the options in three columns.
usageInfo :: String -> [OptDescr a] -> String
usageInfo heading table = unlines (heading : map layOut rows)
  where
    rows = concatMap usageRows table
    layOut (short, long, text) = "  " ++ pad shortWidth short ++ pad longWidth long ++ text
    shortWidth = maximum [length short | (short, _, _) <- rows]
    longWidth = maximum [length long | (_, long, _) <- rows]
    pad width s = s ++ replicate (width + 2 - length s) ' '

usageRows :: OptDescr a -> [(String, String, String)]
usageRows (Option letters names argument explanation) =
    zip3 (column short) (column long) (if null explanation then [""] else lines explanation)
  where
    column spellings = intercalate ", " spellings : repeat ""
    short = ['-' : letter : suffix " " "" | letter <- letters]
    long = ["--" ++ name ++ suffix "=" "=" | name <- names]
    suffix beforeRequired beforeOptional = case argument of
      NoArg _        -> ""
      ReqArg _ value -> beforeRequired ++ value
      OptArg _ value -> "[" ++ beforeOptional ++ value ++ "]"
