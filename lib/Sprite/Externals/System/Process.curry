-- The externals of the package process.
module Sprite.Externals.System.Process (getPID, prim_system, prim_exitWith, prim_sleep) where

import Sprite.Children

getPID :: IO Int
getPID external

prim_system :: String -> IO Int
prim_system command = start "System.Process.system" (inShell command) >>= waitFor

-- The system keeps only a byte, and a failure must not become 0 by that.
prim_exitWith :: Int -> IO a
prim_exitWith status = exit (if status < 0 || status > 255 then 255 else status)

exit :: Int -> IO a
exit external

prim_sleep :: Int -> IO ()
prim_sleep seconds = pause (max 0 (min 0x7FFFFFFF seconds))

pause :: Int -> IO ()
pause external
