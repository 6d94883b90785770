-- The externals of the package global.
module Sprite.Externals.Data.Global
  ( GlobalT, prim_globalT, prim_readGlobalT, prim_writeGlobalT
  ) where

import System.IO.Unsafe (unsafePerformIO)

-- A variable that lasts as long as the program runs, and is known by its name.
data GlobalT _ = GlobalT String

-- The first value is computed when the name is first used, and never again.
prim_globalT :: String -> a -> GlobalT a
prim_globalT name first = unsafePerformIO $ do
  exists <- isStored name
  if exists then return () else store name first
  return (GlobalT name)

-- What the variable holds now.
prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT (GlobalT name) = stored name

-- Makes the variable hold this value.
prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT (GlobalT name) value = store name value

isStored :: String -> IO Bool
isStored external

stored :: String -> IO a
stored external

store :: String -> a -> IO ()
store external
