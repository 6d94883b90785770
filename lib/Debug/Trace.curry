-- Messages on standard error, and assertions, for debugging.
module Debug.Trace (trace, traceId, traceShow, traceShowId, traceIO, assert, assertIO) where

import System.IO (hPutStrLn, stderr)
import System.IO.Unsafe (unsafePerformIO)

-- The second argument. When that is needed, it writes the message as a line.
trace :: String -> a -> a
trace message x = unsafePerformIO (traceIO message) `seq` x

-- The message, which it also writes as a line when it is needed.
traceId :: String -> String
traceId message = trace message message

-- As `trace`, with a value to show as the message.
traceShow :: Show a => a -> b -> b
traceShow shown x = trace (show shown) x

-- The value, which it also shows when it is needed.
traceShowId :: Show a => a -> a
traceShowId x = traceShow x x

-- Writes the message as a line. That is evaluated first, so that traces within it do not split the
-- line.
traceIO :: String -> IO ()
traceIO message = hPutStrLn stderr $!! message

-- The last argument if the condition holds, and otherwise an error with the message.
assert :: Bool -> String -> a -> a
assert holds message x = if holds then x else error message

-- An action that raises an error with the message unless the condition holds.
assertIO :: Bool -> String -> IO ()
assertIO holds message = if holds then return () else ioError (userError message)
