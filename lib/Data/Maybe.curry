-- Operations on optional values.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

-- Whether there is a value.
isJust :: Maybe a -> Bool
isJust (Just _) = True
isJust Nothing  = False

-- Whether there is no value.
isNothing :: Maybe a -> Bool
isNothing m = maybe True (const False) m

-- The value that is there. Nothing is an error.
fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing  = error "Data.Maybe.fromJust: Nothing"

-- The value that is there, or else the first argument: `fromMaybe 0 Nothing` gives `0`.
fromMaybe :: a -> Maybe a -> a
fromMaybe absent Nothing  = absent
fromMaybe _      (Just x) = x

-- The first element, or Nothing for the empty list.
listToMaybe :: [a] -> Maybe a
listToMaybe []      = Nothing
listToMaybe (x : _) = Just x

-- A list of the one value, or the empty list.
maybeToList :: Maybe a -> [a]
maybeToList m = maybe [] (: []) m

-- The values that are there: `catMaybes [Just 1, Nothing, Just 3]` gives `[1, 3]`.
catMaybes :: [Maybe a] -> [a]
catMaybes ms = mapMaybe id ms

-- Maps, and keeps only the results that are there: `mapMaybe listToMaybe ["ab", "", "c"]` gives
-- `"ac"`.
mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ []       = []
mapMaybe f (x : xs) = case f x of
  Nothing -> mapMaybe f xs
  Just y  -> y : mapMaybe f xs
