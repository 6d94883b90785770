-- The externals that the package allvalues declares.
module Control.AllValues where

allValues :: a -> [a]
allValues external

oneValue :: a -> Maybe a
oneValue external

rewriteAll :: a -> [a]
rewriteAll external

rewriteSome :: a -> Maybe a
rewriteSome external
