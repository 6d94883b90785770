-- Child processes, for the packages process and io-extra. A command line is a program, which is
-- looked for on PATH, and its arguments. All buffered output is flushed before a child starts.
module Sprite.Children
  ( Child, inShell, start, startWithPipes, startTwoWay, waitFor, abandon
  ) where

import System.Environment (isWindows)
import System.IO (Handle)

-- A process that has been started, and not waited for.
external data Child

-- The command line that has the system's shell run a command.
inShell :: String -> [String]
inShell command | isWindows = ["cmd", "/c", command]
                | otherwise = ["/bin/sh", "-c", "--", command]

-- Each of these three takes the name of the operation, for the error on a target without processes.

-- The child has this program's standard streams.
start :: String -> [String] -> IO Child
start external

-- With the child's standard input, output and error.
startWithPipes :: String -> [String] -> IO (Child, Handle, Handle, Handle)
startWithPipes external

-- With one handle for the child's standard input and output.
startTwoWay :: String -> [String] -> IO (Child, Handle)
startTwoWay external

-- The exit status; after a signal, 128 plus its number, as a shell has it.
waitFor :: Child -> IO Int
waitFor external

-- For a child that nothing will wait for.
abandon :: Child -> IO ()
abandon external
