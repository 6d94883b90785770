-- The time that the program has taken so far, in milliseconds.
module System.CPUTime (getCPUTime, getElapsedTime) where

getCPUTime :: IO Int
getCPUTime external

getElapsedTime :: IO Int
getElapsedTime external
