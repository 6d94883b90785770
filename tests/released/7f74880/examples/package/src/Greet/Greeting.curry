module Greet.Greeting (greeting) where

import Greet.Config (packageVersion)

greeting :: String -> String
greeting guest = "Hello, " ++ guest ++ ", from greet " ++ packageVersion
