-- Stands in for the package io-extra.
module System.IOExts (execCmd, evalCmd, connectToCommand, exclusiveIO) where

import System.IO

execCmd :: String -> IO (Handle, Handle, Handle)
execCmd = (prim_execCmd $##)

connectToCommand :: String -> IO Handle
connectToCommand = (prim_connectToCmd $##)

-- The package emulates these two through a shell, and the library replaces that.
evalCmd :: String -> [String] -> String -> IO (Int, String, String)
evalCmd _ _ _ = error "the emulation was called"

exclusiveIO :: String -> IO a -> IO a
exclusiveIO _ _ = error "the emulation was called"

prim_execCmd :: String -> IO (Handle, Handle, Handle)
prim_execCmd external

prim_connectToCmd :: String -> IO Handle
prim_connectToCmd external
