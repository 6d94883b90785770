-- Takeuchi's function as two guarded rules, the way Prolog has it.
module GuardedTak where

tak :: Int -> Int -> Int -> Int
tak x y z | x <= y = z
tak x y z | x >  y = tak (tak (x - 1) y z) (tak (y - 1) z x) (tak (z - 1) x y)

main :: Int
main | tak (i + 18) (i + 12) (i + 6) `mod` 10 == 0 = i where i = anyOf [1 .. 100]
