-- Stands in for the package process. Like it, this puts a command between quotes on Windows.
module System.Process (getPID, system, exitWith, sleep) where

import System.Environment (isWindows)

system :: String -> IO Int
system command = prim_system $## concat [quote, command, quote]
  where quote = ['"' | isWindows]

exitWith :: Int -> IO a
exitWith = (prim_exitWith $#)

sleep :: Int -> IO ()
sleep = (prim_sleep $#)

getPID :: IO Int
getPID external

prim_system :: String -> IO Int
prim_system external

prim_exitWith :: Int -> IO a
prim_exitWith external

prim_sleep :: Int -> IO ()
prim_sleep external
