-- Opposite guards that are no comparison of numbers: `==` and `/=` on a type of the user's, and `p x` and `not (p x)`.
module Ledger where

data Account = Cash | Bank Int | Loan Int
  deriving Eq

credit :: Account -> Int -> [(Account, Int)] -> [(Account, Int)]
credit a n []                       = [(a, n)]
credit a n ((b, m) : rest) | a == b = (b, m + n) : rest
credit a n ((b, m) : rest) | a /= b = (b, m) : credit a n rest

count :: (a -> Bool) -> [a] -> Int
count _ []                   = 0
count p (x : xs) | p x       = 1 + count p xs
count p (x : xs) | not (p x) = count p xs

account :: Int -> Account
account n | n `mod` 4 == 0 = Cash
account n | n `mod` 4 /= 0 = if odd n then Bank (n `mod` 3) else Loan (n `mod` 3)

book :: Int -> Int -> [(Account, Int)]
book n seed = if n == 0 then [] else credit (account seed) (seed `mod` 100) (book (n - 1) ((seed * 75 + 74) `mod` 65537))

main :: Int
main | count ((> 70) . snd) (book 10 i) == 7 = i where i = anyOf [1 .. 50000]
