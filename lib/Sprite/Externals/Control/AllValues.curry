-- The externals of Control.AllValues, in the package allvalues.
module Sprite.Externals.Control.AllValues where

import qualified Control.Search.Unsafe as Search

-- As in Control.Search.Unsafe.
allValues :: a -> [a]
allValues x = Search.allValues x

-- As in Control.Search.Unsafe.
oneValue :: a -> Maybe a
oneValue x = Search.oneValue x

-- As in Control.Search.Unsafe.
rewriteAll :: a -> [a]
rewriteAll x = Search.rewriteAll x

-- As in Control.Search.Unsafe.
rewriteSome :: a -> Maybe a
rewriteSome x = Search.rewriteSome x
