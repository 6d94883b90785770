-- The size of a test's work, from its first argument.
module Size (size) where

import System.Environment (getArgs)
import System.IO.Unsafe (unsafePerformIO)
import Selection (decimal)

size :: Int
size = decimal (head (unsafePerformIO getArgs))
