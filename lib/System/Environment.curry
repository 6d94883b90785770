-- The program's arguments, its environment variables and its host.
module System.Environment
  ( getArgs, getProgName, getEnv, setEnv, unsetEnv, getHostname, isPosix, isWindows
  ) where

-- The arguments, without those between `+RTS` and `-RTS`.
getArgs :: IO [String]
getArgs external

-- The program's file name, without its folder.
getProgName :: IO String
getProgName external

-- The value of an environment variable, or the empty string if that is not set.
getEnv :: String -> IO String
getEnv name = if isName name then prim_getVariable name else return ""

-- Sets an environment variable, for this program and those that it starts. An empty name, or one
-- with `=`, is an error.
setEnv :: String -> String -> IO ()
setEnv name value
  | '\0' `elem` value = ioError (IOError "an environment variable cannot hold a NUL character")
  | otherwise         = changeVariable name (Just value)

-- Removes an environment variable, if it is set.
unsetEnv :: String -> IO ()
unsetEnv name = changeVariable name Nothing

changeVariable :: String -> Maybe String -> IO ()
changeVariable name value
  | isName name = prim_setVariable name value
  | otherwise   = ioError (IOError (show name ++ " cannot name an environment variable"))

isName :: String -> Bool
isName name = not (null name) && all (`notElem` "=\0") name

prim_getVariable :: String -> IO String
prim_getVariable external

prim_setVariable :: String -> Maybe String -> IO ()
prim_setVariable external

-- The name of the machine.
getHostname :: IO String
getHostname external

-- Whether the program was built for any system but Windows.
isPosix :: Bool
isPosix = not isWindows

-- Whether the program was built for Windows.
isWindows :: Bool
isWindows external
