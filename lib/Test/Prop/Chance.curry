-- The random numbers of property tests. Not for other use.
module Test.Prop.Chance (startFrom, below, upTo, ofBits, happens, pick, oneOf) where

import Sprite.Harness ()

-- Makes all further numbers depend on this text alone.
startFrom :: String -> IO ()
startFrom external

-- A number from 0 to just under the bound, which must fit in 63 bits.
below :: Int -> IO Int
below external

-- A number from 0 to the bound.
upTo :: Int -> IO Int
upTo bound = below (bound + 1)

-- A natural number of at most so many binary digits.
ofBits :: Int -> IO Int
ofBits count
  | count <= 24 = below (2 ^ count)
  | otherwise   = ofBits (count - 24) >>= \high -> below 0x1000000 >>= \low ->
                  return (high * 0x1000000 + low)

-- True in so many cases of a hundred.
happens :: Int -> IO Bool
happens percent = if percent == 0 then return False else below 100 >>= \n -> return (n < percent)

-- An element of a list that is not empty.
pick :: [a] -> IO a
pick xs = below (length xs) >>= \index -> return (xs !! index)

-- Performs one of the actions.
oneOf :: [IO a] -> IO a
oneOf actions = pick actions >>= id
