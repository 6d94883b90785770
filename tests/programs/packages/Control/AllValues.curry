-- Stands in for the package allvalues. Like it, this has two functions for PAKCS alone.
{-# LANGUAGE CPP #-}
module Control.AllValues where

allValues :: a -> [a]
allValues external

oneValue :: a -> Maybe a
oneValue external

#ifdef __PAKCS__
rewriteAll :: a -> [a]
rewriteAll external

rewriteSome :: a -> Maybe a
rewriteSome external
#endif
