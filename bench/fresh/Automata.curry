-- Regular expressions: parsed, matched by derivatives, and turned into minimal automata.
module Automata where

import Data.List (elemIndex, nub, sort, sum)
import Data.Maybe (fromJust)

data Regex = Never | Empty | OneOf String | Then Regex Regex | Choice [Regex] | Star Regex
  deriving (Eq, Ord)

andThen :: Regex -> Regex -> Regex
andThen a b = case (a, b) of
  (Never, _)    -> Never
  (_, Never)    -> Never
  (Empty, _)    -> b
  (_, Empty)    -> a
  (Then x y, _) -> Then x (andThen y b)
  _             -> Then a b

choice :: [Regex] -> Regex
choice options = case nub (sort (concatMap flatten options)) of
    []     -> Never
    [only] -> only
    many   -> Choice many
  where flatten regex = case regex of
          Choice inner -> inner
          Never        -> []
          _            -> [regex]

acceptsEmpty :: Regex -> Bool
acceptsEmpty regex = case regex of
  Never          -> False
  Empty          -> True
  OneOf _        -> False
  Then a b       -> acceptsEmpty a && acceptsEmpty b
  Choice options -> any acceptsEmpty options
  Star _         -> True

derive :: Char -> Regex -> Regex
derive c regex = case regex of
  OneOf letters | c `elem` letters -> Empty
  Then a b | acceptsEmpty a        -> choice [derive c a `andThen` b, derive c b]
           | otherwise             -> derive c a `andThen` b
  Choice options                   -> choice (map (derive c) options)
  Star inner                       -> derive c inner `andThen` regex
  _                                -> Never

matches :: Regex -> String -> Bool
matches regex = acceptsEmpty . foldl (flip derive) regex

alphabet :: String
alphabet = "abcd"

parse :: String -> Regex
parse source = case alternatives source of
  (regex, "") -> regex
  (_, rest)   -> error ("cannot read " ++ rest)

alternatives, sequenceOf, repeated, atom :: String -> (Regex, String)
alternatives source = case sequenceOf source of
  (first, '|' : rest) -> let (others, after) = alternatives rest in (choice [first, others], after)
  done                -> done
sequenceOf source
  | null source || head source `elem` "|)" = (Empty, source)
  | otherwise = let (first, rest)   = repeated source
                    (others, after) = sequenceOf rest
                in (first `andThen` others, after)
repeated source = case atom source of
  (regex, '*' : rest) -> (Star regex, rest)
  (regex, '+' : rest) -> (regex `andThen` Star regex, rest)
  (regex, '?' : rest) -> (choice [Empty, regex], rest)
  done                -> done
atom (c : rest) = case c of
  '(' -> let (regex, after) = alternatives rest in (regex, drop 1 after)
  '[' -> let (letters, after) = break (== ']') rest in (OneOf letters, drop 1 after)
  '.' -> (OneOf alphabet, rest)
  _   -> (OneOf [c], rest)

-- A state tells whether it accepts, and has a successor for each letter.
data State = State { accepts :: Bool, successors :: [Int] }

automaton :: Regex -> [State]
automaton start = map state regexes
  where
    regexes = explore [start] [start]
    explore seen []             = seen
    explore seen (regex : rest) =
      let new = nub [next | c <- alphabet, let next = derive c regex, next `notElem` seen]
      in explore (seen ++ new) (rest ++ new)
    state regex = State (acceptsEmpty regex) [number regexes (derive c regex) | c <- alphabet]

number :: Eq a => [a] -> a -> Int
number xs x = fromJust (elemIndex x xs)

-- Splits the classes of states until those of one class agree on the classes of their successors.
minimise :: [State] -> [State]
minimise states = [merged (states !! number classes n) | n <- nub classes]
  where
    classes = refine (renumber (map accepts states))
    merged state = state { successors = map (classes !!) (successors state) }
    refine old = let new = renumber [n : map (old !!) (successors state) | (n, state) <- zip old states]
                 in if new == old then old else refine new

renumber :: Eq a => [a] -> [Int]
renumber keys = map (number (nub keys)) keys

recognises :: [State] -> String -> Bool
recognises states = accepts . foldl step (head states)
  where step state c = states !! (successors state !! number alphabet c)

wordsOf :: Int -> [String]
wordsOf size = if size == 0 then [""] else [c : rest | rest <- wordsOf (size - 1), c <- alphabet]

report :: String -> String
report source = unwords (source : map show [length states, length small, count (matches regex), count (recognises small)])
  where
    regex  = parse source
    states = automaton regex
    small  = minimise states
    count test = sum [length (filter test (wordsOf size)) | size <- [0 .. 8]]

main :: IO ()
main = mapM_ (putStrLn . report)
  [".*a.....", "(a|b)*(ab|cd)+d?", "([ab]c|d*a)*(b|c)(a|d)*", ".*(abc|bcd|cda|dab).*", "(a*b*c*d)*a?(b+c)*", "((..)*|(...)*)d"]
