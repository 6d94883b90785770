-- The externals of the package global.
module Sprite.Externals.Data.Global
  ( GlobalT, prim_globalT, prim_readGlobalT, prim_writeGlobalT, namedTemporary, exclusiveIO
  ) where

import Sprite.Locks
import System.IO.Unsafe (unsafePerformIO)

-- A variable that lasts as long as the program runs, and is known by its name.
data GlobalT _ = GlobalT String

-- What a variable holds. A function keeps a value from being evaluated on the way to C.
data Content a = Computed a | Pending (() -> a)

-- The first value is computed when the name is first used, and never again.
prim_globalT :: String -> a -> GlobalT a
prim_globalT name first = declared name (Computed first)

-- What the compiler makes of `globalTemporary` in version 3.1. There the first value is computed
-- only if it is read.
namedTemporary :: String -> a -> GlobalT a
namedTemporary name first = declared name (Pending (const first))

declared :: String -> Content a -> GlobalT a
declared name first = unsafePerformIO $ do
  exists <- isStored name
  if exists then return () else store name first
  return (GlobalT name)

-- What the variable holds now.
prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT global@(GlobalT name) = stored name >>= \content -> case content of
  Computed value -> return value
  Pending first  -> prim_writeGlobalT global (first ()) >> prim_readGlobalT global

-- Makes the variable hold this value.
prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT (GlobalT name) value = store name (Computed value)

-- Version 3.1 has its own copy of io-extra's function.
exclusiveIO :: FilePath -> IO a -> IO a
exclusiveIO path action = withLockFile path action

isStored :: String -> IO Bool
isStored external

stored :: String -> IO (Content a)
stored external

store :: String -> Content a -> IO ()
store external
