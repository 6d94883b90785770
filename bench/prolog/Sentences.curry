-- A parser: an ambiguous grammar of English with agreement in number. It counts the readings of a
-- sentence whose prepositional phrases can attach to anything before them.
module Sentences where

import Control.Search.SetFunctions

data Word   = The | A | Dog | Dogs | Park | Parks | Sees | See | Old | In | With
data Number = Singular | Plural
data Tree   = Leaf Word | Node Tree Tree

determiner, noun, verb :: Word -> Number -> Bool
determiner The _        = True
determiner A   Singular = True
noun Dog   Singular = True
noun Dogs  Plural   = True
noun Park  Singular = True
noun Parks Plural   = True
verb Sees Singular = True
verb See  Plural   = True

preposition :: Word -> Bool
preposition In   = True
preposition With = True

sentence :: Tree -> [Word] -> [Word] -> Bool
sentence t s0 s = t =:= Node a b && nounPhrase n a s0 s1 && verbPhrase n b s1 s
  where n, a, b, s1 free

nounPhrase, nominal, verbPhrase :: Number -> Tree -> [Word] -> [Word] -> Bool
nounPhrase n t (w : s1) s =
  determiner w n && nominal n a s1 s2 && modifiers (Node (Leaf w) a) t s2 s
  where a, s2 free
nominal n t (w : s1)   s = noun w n && t =:= Leaf w && s =:= s1
nominal n t (Old : s1) s = t =:= Node (Leaf Old) a && nominal n a s1 s where a free
verbPhrase n t (w : s1) s =
  verb w n && nounPhrase m a s1 s2 && modifiers (Node (Leaf w) a) t s2 s
  where m, a, s2 free

modifiers :: Tree -> Tree -> [Word] -> [Word] -> Bool
modifiers sofar t s0       s = s =:= s0 && t =:= sofar
modifiers sofar t (w : s1) s =
  preposition w && nounPhrase n a s1 s2 && modifiers (Node sofar (Node (Leaf w) a)) t s2 s
  where n, a, s2 free

phrases :: Int -> [Word]
phrases n = if n == 0 then [] else [In, The, Old, Parks, With, A, Dog] ++ phrases (n - 1)

reading :: [Word] -> ()
reading ws | sentence t ws [] = () where t free

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 reading ([The, Dogs, See, A, Dog] ++ phrases 6)))
