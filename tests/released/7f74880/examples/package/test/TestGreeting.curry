import Data.List (isInfixOf)
import Test.Prop

import Greet.Greeting

namesItsGuest :: String -> Prop
namesItsGuest guest = always (guest `isInfixOf` greeting guest)
