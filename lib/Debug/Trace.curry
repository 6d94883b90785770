-- Messages on standard error, and assertions, for debugging.
module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO) where

import System.IO (hPutStrLn, stderr)
import System.IO.Unsafe (unsafePerformIO)

-- Writes the message as a line when the second argument is needed.
trace :: String -> a -> a
trace message x = unsafePerformIO (traceIO message) `seq` x

traceId :: String -> String
traceId message = trace message message

traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

-- The message is evaluated first, so that traces within it do not split its line.
traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr $!! message

assert :: Bool -> String -> a -> a
assert holds message x = if holds then x else error message

assertIO :: Bool -> String -> IO ()
assertIO holds message = if holds then return () else ioError (userError message)
