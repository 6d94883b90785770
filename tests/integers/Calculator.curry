-- Answers the requests of main.rs. It is a program so that it can be built for any target.
module Calculator where

import Literals

-- Answers one line of standard input, or is False at the end.
answer :: IO Bool
answer external

printHex :: Int -> IO ()
printHex external

main :: IO ()
main = mapM_ printHex literals >> serve

serve :: IO ()
serve = answer >>= \goesOn -> if goesOn then serve else return ()
