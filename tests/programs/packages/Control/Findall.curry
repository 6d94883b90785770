-- The externals that the package searchtree declares.
module Control.Findall where

allValues :: a -> [a]
allValues external

oneValue :: a -> Maybe a
oneValue external

rewriteAll :: a -> [a]
rewriteAll external

rewriteSome :: a -> Maybe a
rewriteSome external

someValue :: a -> a
someValue external

isFail :: a -> Bool
isFail external
