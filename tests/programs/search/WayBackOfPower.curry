-- In a program with a functional pattern, `^` squares on the way back from its recursion.
-- args: +RTS --first 1 --max-heap 64M -RTS
main :: Int
main = signum (3 ^ lastOf [1, 1000000000000 :: Int]) ? 1

lastOf :: Data a => [a] -> a
lastOf (_ ++ [x]) = x
