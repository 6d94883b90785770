-- Functional patterns: a function can stand on the left of a rule, and is then run backwards.
-- This is the opening example of Antoy and Jost's paper on the Sprite compiler.
module Lookup where

-- Any list that has x in it, between two lists that are left unknown.
with :: Data a => a -> [a]
with x = _ ++ [x] ++ _

-- `key` occurs twice on the left, so the rule matches only where the two are equal.
get :: (Data k, Data v) => k -> [(k, v)] -> v
get key (with (key, value)) = value

-- The pattern matches once for each pair, so this has a value for each.
key_of :: (Data k, Data v) => [(k, v)] -> k
key_of (with (key, _)) = key

moons :: [(String, String)]
moons = [("Earth", "Moon"), ("Mars", "Phobos"), ("Mars", "Deimos"), ("Neptune", "Triton")]

main :: String
main = get "Mars" moons
