-- The externals that the package io-extra declares.
module System.IOExts where

import System.IO

prim_execCmd :: String -> IO (Handle, Handle, Handle)
prim_execCmd external

prim_connectToCmd :: String -> IO Handle
prim_connectToCmd external

prim_evalCmd :: String -> [String] -> String -> IO (Int, String, String)
prim_evalCmd external

-- The package emulates this one through a shell, and the library replaces that.
evalCmd :: String -> [String] -> String -> IO (Int, String, String)
evalCmd _ _ _ = error "the emulation was called"
