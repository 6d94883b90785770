-- Stands in for the package global 3.2.
module Data.Global (GlobalT, globalT, readGlobalT, writeGlobalT) where

data GlobalT _ = GlobalT String

globalT :: String -> a -> GlobalT a
globalT = (prim_globalT $##)

readGlobalT :: GlobalT a -> IO a
readGlobalT = (prim_readGlobalT $##)

writeGlobalT :: GlobalT a -> a -> IO ()
writeGlobalT x y = (prim_writeGlobalT $## x) $## y

prim_globalT :: String -> a -> GlobalT a
prim_globalT external

prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT external

prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT external
