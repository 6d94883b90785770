-- The time that the program has taken so far, in milliseconds.
module System.CPUTime (getCPUTime, getElapsedTime) where

-- The milliseconds for which the processor has worked on the program.
getCPUTime :: IO Int
getCPUTime external

-- The milliseconds since the program started, waiting included.
getElapsedTime :: IO Int
getElapsedTime external
