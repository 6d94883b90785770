module Attempt (attempt) where

-- Prints an action's result, or its IO error up to the system's own words.
attempt :: Show a => IO a -> IO ()
attempt action = (action >>= print) `catch` \problem -> case problem of
  IOError message -> putStrLn ("IOError " ++ takeWhile (/= ':') message)
  _               -> ioError problem
