module Greet.Main (main) where

import Greet.Greeting
import System.Environment (getArgs)

main :: IO ()
main = getArgs >>= mapM_ (putStrLn . greeting)
