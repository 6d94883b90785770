-- The external of the package setfunctions. It is reached only when that module is the input, since
-- the library serves it otherwise.
module Sprite.Externals.Control.SetFunctions (incDepth) where

-- In KiCS2 this marks the levels of an encapsulated search, which here the search does itself.
incDepth :: (a -> b) -> a -> b
incDepth f x = f x
