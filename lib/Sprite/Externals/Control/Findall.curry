-- The externals of Control.Findall, in the package searchtree.
module Sprite.Externals.Control.Findall where

import qualified Control.Search.Unsafe as Search

allValues :: a -> [a]
allValues x = Search.allValues x

oneValue :: a -> Maybe a
oneValue x = Search.oneValue x

someValue :: a -> a
someValue x = Search.someValue x

-- This one asks only for a head normal form.
isFail :: a -> Bool
isFail x = Search.isFail (x `seq` ())

rewriteAll :: a -> [a]
rewriteAll x = Search.rewriteAll x

rewriteSome :: a -> Maybe a
rewriteSome x = Search.rewriteSome x
