-- The externals of the package io-extra.
module Sprite.Externals.System.IOExts
  ( prim_execCmd, prim_connectToCmd, prim_evalCmd, evalCmd, exclusiveIO
  ) where

import Sprite.Children
import Sprite.Locks
import System.IO

-- Starts a shell command, and gives its standard input, output and error.
prim_execCmd :: String -> IO (Handle, Handle, Handle)
prim_execCmd command = do
  (child, input, output, errors) <- startWithPipes "System.IOExts.execCmd" (inShell command)
  abandon child
  return (input, output, errors)

-- Starts a shell command, and gives one handle for its standard input and output.
prim_connectToCmd :: String -> IO Handle
prim_connectToCmd command = do
  (child, handle) <- startTwoWay "System.IOExts.connectToCommand" (inShell command)
  abandon child
  return handle

-- The text is evaluated in full. A child need not read all of it.
prim_evalCmd :: String -> [String] -> String -> IO (Int, String, String)
prim_evalCmd program arguments text = do
  (child, input, output, errors) <- startWithPipes "System.IOExts.evalCmd" (program : arguments)
  hPutStr input text <|> return ()
  hClose input <|> return ()
  written <- hGetContents output
  complaints <- hGetContents errors
  status <- waitFor child
  return (status, written, complaints)

-- This takes the place of the package's emulation, which goes through a shell.
evalCmd :: String -> [String] -> String -> IO (Int, String, String)
evalCmd program arguments text = prim_evalCmd program arguments $## text

-- This takes the place of the package's, which runs `lockfile-create`.
exclusiveIO :: FilePath -> IO a -> IO a
exclusiveIO path action = withLockFile path action
