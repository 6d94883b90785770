-- Functions written in C. The compiler finds them in Bits.c, beside this file.
module Bits where

-- The places of the bits that are set in a number below 2^63. It fails on a negative one.
bits :: Int -> [Int]
bits external

-- The 32-bit FNV-1a hash of a string's UTF-8.
hash :: String -> Int
hash external

-- Removes a file, or raises an IO error.
removeFile :: String -> IO ()
removeFile external

main :: IO ()
main = do
  print (bits 37)
  print (hash "foobar")
  removeFile "no-such-file" `catch` \_ -> putStrLn "nothing to remove"
