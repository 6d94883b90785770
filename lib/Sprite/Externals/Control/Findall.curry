-- The externals of Control.Findall, in the package searchtree.
module Sprite.Externals.Control.Findall where

import qualified Control.Search.Unsafe as Search

-- As in Control.Search.Unsafe.
allValues :: a -> [a]
allValues x = Search.allValues x

-- As in Control.Search.Unsafe.
oneValue :: a -> Maybe a
oneValue x = Search.oneValue x

-- As in Control.Search.Unsafe.
someValue :: a -> a
someValue x = Search.someValue x

-- This one asks only for a head normal form.
isFail :: a -> Bool
isFail x = Search.isFail (x `seq` ())

-- As in Control.Search.Unsafe.
rewriteAll :: a -> [a]
rewriteAll x = Search.rewriteAll x

-- As in Control.Search.Unsafe.
rewriteSome :: a -> Maybe a
rewriteSome x = Search.rewriteSome x
