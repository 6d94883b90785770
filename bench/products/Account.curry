-- A state record with lazy fields, changed by record update in each round of a fold.
module Account where

data Entry = Deposit Int | Withdraw Int | Interest | Audit

data Account = Account { balance :: Int, lowest :: Int, refused :: Int, fees :: Int, audits :: Int }

book :: Account -> Entry -> Account
book account entry = case entry of
  Deposit amount -> account { balance = balance account + amount }
  Withdraw amount
    | amount > balance account -> account { refused = refused account + 1, fees = fees account + 5 }
    | otherwise -> let left = balance account - amount
                   in account { balance = left, lowest = min left (lowest account) }
  Interest -> account { balance = balance account + balance account `div` 1000 }
  Audit    -> account { audits = audits account + 1, balance = balance account `mod` 100000 }

entries :: [Entry]
entries = map entry [1 .. 5000]
  where entry n | n `mod` 97 == 0 = Audit
                | n `mod` 31 == 0 = Interest
                | even n          = Deposit (n * 37 `mod` 500)
                | otherwise       = Withdraw (n * 53 `mod` 520)

summary :: Account -> Int
summary account = balance account + lowest account + refused account + fees account + audits account

main :: IO ()
main = print (foldl (\total start -> total + summary (foldl book (Account start start 0 0 0) entries)) 0 [1 .. 10000])
