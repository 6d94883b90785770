-- The externals of Control.AllValues, in the package allvalues.
module Sprite.Externals.Control.AllValues where

import qualified Control.Search.Unsafe as Search

allValues :: a -> [a]
allValues x = Search.allValues x

oneValue :: a -> Maybe a
oneValue x = Search.oneValue x

rewriteAll :: a -> [a]
rewriteAll x = Search.rewriteAll x

rewriteSome :: a -> Maybe a
rewriteSome x = Search.rewriteSome x
