-- Stands in for the package searchtree. Like it, this has two functions for PAKCS alone.
{-# LANGUAGE CPP #-}
module Control.Findall where

allValues :: a -> [a]
allValues external

oneValue :: a -> Maybe a
oneValue external

someValue :: a -> a
someValue external

isFail :: a -> Bool
isFail external

#ifdef __PAKCS__
rewriteAll :: a -> [a]
rewriteAll external

rewriteSome :: a -> Maybe a
rewriteSome external
#endif
