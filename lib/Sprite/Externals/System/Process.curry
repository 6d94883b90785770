-- The externals of the package process.
module Sprite.Externals.System.Process (getPID, prim_system, prim_exitWith, prim_sleep) where

import Sprite.Children
import System.Environment (isWindows)

-- The number of this process.
getPID :: IO Int
getPID external

-- Runs a shell command, and gives its exit status.
prim_system :: String -> IO Int
prim_system command = run "System.Process.system" (inShell (unquoted command))

-- On Windows the package puts a command between quotes, for cmd to take off. So does `inShell`.
unquoted :: String -> String
unquoted command = case command of
  '"' : rest | isWindows -> case reverse rest of
    '"' : inside -> reverse inside
    _            -> command
  _ -> command

-- The system keeps only a byte, and a failure must not become 0 by that.
prim_exitWith :: Int -> IO a
prim_exitWith status = exit (if status < 0 || status > 255 then 255 else status)

exit :: Int -> IO a
exit external

-- Waits for that many seconds.
prim_sleep :: Int -> IO ()
prim_sleep seconds = pause (max 0 (min 0x7FFFFFFF seconds))

pause :: Int -> IO ()
pause external
