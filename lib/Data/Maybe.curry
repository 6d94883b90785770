-- Operations on optional values.
module Data.Maybe
  ( Maybe (..), maybe, isJust, isNothing, fromJust, fromMaybe
  , listToMaybe, maybeToList, catMaybes, mapMaybe
  ) where

isJust, isNothing :: Maybe a -> Bool
isJust (Just _) = True
isJust Nothing  = False
isNothing m = maybe True (const False) m

fromJust :: Maybe a -> a
fromJust (Just x) = x
fromJust Nothing  = error "Data.Maybe.fromJust: Nothing"

fromMaybe :: a -> Maybe a -> a
fromMaybe absent Nothing  = absent
fromMaybe _      (Just x) = x

listToMaybe :: [a] -> Maybe a
listToMaybe []      = Nothing
listToMaybe (x : _) = Just x

maybeToList :: Maybe a -> [a]
maybeToList m = maybe [] (: []) m

catMaybes :: [Maybe a] -> [a]
catMaybes ms = mapMaybe id ms

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe _ []       = []
mapMaybe f (x : xs) = case f x of
  Nothing -> mapMaybe f xs
  Just y  -> y : mapMaybe f xs
