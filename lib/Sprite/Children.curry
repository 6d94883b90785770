-- Child processes, for the packages process and io-extra. A command line is a program, which is
-- looked for on PATH, and its arguments. Before a child starts, all buffered output is flushed,
-- and the strings of `hGetContents` are made safe from it.
module Sprite.Children
  ( Child, inShell, run, startWithPipes, startTwoWay, waitFor, abandon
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

-- Runs a child on this program's standard streams, and gives its status as `waitFor` does. Meanwhile
-- Ctrl-C is the child's alone, as with C's `system`.
run :: String -> [String] -> IO Int
run external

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
