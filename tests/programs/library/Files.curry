-- The modules under System, with Data.IORef, Debug.Trace and Curry.Compiler.Distribution.
-- stdin: first
-- stdin: größe
-- stdin: rest
-- args: one 'two words' +RTS --search fair -RTS ''
-- env: SPRITE_GREETING=grüß dich
-- stderr: traced
module Files where

import Control.Monad (forM_, replicateM, replicateM_)
import Control.Search.AllValues (getAllValues)
import Control.Search.SearchTree (dfsStrategy, printAllValuesWith)
import Control.Search.SetFunctions (printValues, set0)
import Curry.Compiler.Distribution
import Data.IORef
import Debug.Trace
import System.CPUTime
import System.Environment
import System.IO

main :: IO ()
main = sequence_ [standardStreams, wholeFiles, handles, misuse, environment, others]

check :: Show a => String -> IO a -> IO ()
check name action = do
  outcome <- (action >>= \x -> return $!! show x) `catch` (return . show)
  putStrLn (name ++ ": " ++ outcome)

-- The system's own words for a cause differ between targets.
refused :: String -> IO a -> IO ()
refused name action = check name $ (action >> return "") `catch` \e -> case e of
  IOError message -> return (takeWhile (/= ':') message)
  _               -> ioError e

standardStreams :: IO ()
standardStreams = do
  check "line" getLine
  check "characters" (replicateM 4 getChar)
  check "at the end" isEOF
  check "contents" getContents
  check "afterwards" getLine
  putStr "λ" >> hPutChar stdout ' ' >> hPrint stdout (stdout == stdout, stdout == stderr)

wholeFiles :: IO ()
wholeFiles = do
  writeFile "a" "aä€" >> appendFile "a" "😀\n\0"
  check "written" (readFile "a")
  -- Far longer than any buffer, with characters across each boundary.
  let long = concat (replicate 30000 "a€")
  writeFile "long" long
  old <- readFile "long"
  writeFile "long" ('x' : old)
  check "rewritten in place" ((== 'x' : long) <$> readFile "long")
  shared <- readFile "long"
  check "shared with searches" (mapM (\n -> getAllValues (length shared + n)) [0, 1])
  kept <- withFile "long" ReadMode hGetContents
  writeFile "long" ""
  check "read after closing" (return (length kept))
  check "empty" (readFile "long")
  writeFile "bytes" "\56515\56489 \56575\56515"
  check "bytes that are not UTF-8" (readFile "bytes")
  check "error while writing" (writeFile "a" ("so far" ++ error "stop"))
  check "what was written" (readFile "a")
  refused "missing" (readFile "no\nsuch")
  refused "no folder" (writeFile "no/such" "")
  check "NUL in a name" (writeFile "a\0b" "")

handles :: IO ()
handles = do
  withFile "h" WriteMode $ \h -> hPutStrLn h "0123" >> hSeek h AbsoluteSeek 1 >> hPutChar h 'x'
  withFile "h" AppendMode $ \h -> hPutStr h "\nlast" >> hFlush h >> check "flushed" (readFile "h")
  h <- openFile "h" ReadMode
  check "properties" (mapM ($ h) [hIsReadable, hIsWritable, hIsTerminalDevice, hIsEOF, hReady])
  check "lines" (replicateM 3 (hGetLine h))
  check "past the end" (hGetChar h)
  forM_ [(AbsoluteSeek, 1), (RelativeSeek, 1), (SeekFromEnd, -1)] $ \(mode, offset) ->
    check "seek" (hSeek h mode offset >> hGetChar h)
  refused "before the start" (hSeek h AbsoluteSeek (-1))
  check "waiting" (hWaitForInputs [h] 10)
  hClose h

misuse :: IO ()
misuse = do
  h <- openFile "h" ReadMode
  check "writing to input" (hPutStr h "x")
  check "reading output" (hGetLine stdout)
  hClose h >> hClose h
  other <- openFile "h" ReadMode
  check "closed" (hGetLine h)
  check "the next handle" (hGetLine other)

environment :: IO ()
environment = do
  check "arguments" getArgs
  check "name" getProgName
  check "variable" (getEnv "SPRITE_GREETING")
  check "set" (setEnv "SPRITE_GREETING" "ß=" >> getEnv "SPRITE_GREETING")
  check "unset" (unsetEnv "SPRITE_GREETING" >> getEnv "SPRITE_GREETING")
  check "bad name" (setEnv "A=B" "")
  check "host" (not . null <$> getHostname)
  check "system" (return (isPosix /= isWindows, curryCompiler, baseVersion))
  check "clocks" (all (>= 0) <$> sequence [getCPUTime, getElapsedTime])

others :: IO ()
others = do
  counter <- newIORef failed
  writeIORef counter (0 :: Int)
  replicateM_ 1000 (modifyIORef counter (+ 1))
  check "reference" (readIORef counter)
  check "trace" (return (traceId "traced", traceShow 'a' 'b', traceShowId 'c'))
  check "assertion" (assertIO True "fine" >> return (assert False "broken" ()))
  printValues (set0 'v')
  printAllValuesWith dfsStrategy ('a' ? 'b')
