-- Set functions: one function describes a route, and another reasons about the set of all routes.
module Routes where

import Control.Search.SetFunctions

data Town = Aston | Bray | Cole | Dale | Eden | Ford
  deriving (Eq, Show)

-- Any road out of a town, with its length. None leads to Ford.
road :: Town -> (Town, Int)
road Aston = (Bray, 7) ? (Cole, 9) ? (Dale, 14)
road Bray  = (Cole, 10) ? (Eden, 15)
road Cole  = (Dale, 2) ? (Eden, 11)
road Dale  = (Aston, 14) ? (Eden, 6)
road Ford  = (Aston, 3)

-- Any route that visits no town twice, with its length.
route :: Town -> Town -> (Int, [Town])
route from to = go [] 0 from
  where
    go seen miles here
      | here == to          = (miles, reverse (here : seen))
      | here `notElem` seen = let (next, more) = road here in go (here : seen) (miles + more) next

-- `set2 route from to` gathers the choices that `route` makes. Those in `from` and `to` stay outside:
-- `advice Aston (Eden ? Ford)` has two values, one for each destination.
advice :: Town -> Town -> String
advice from to
  | isEmpty routes = "no route to " ++ show to
  | otherwise      = show miles ++ " miles: " ++ unwords (map show towns)
  where
    routes         = set2 route from to
    (miles, towns) = minValueBy (\a b -> compare (fst a) (fst b)) routes

main :: IO ()
main = mapM_ (putStrLn . advice Aston) [Dale, Eden, Ford]
