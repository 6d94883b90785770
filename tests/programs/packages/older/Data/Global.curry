-- Stands in for the package global 3.1, whose temporary globals have no names.
module Data.Global (GlobalT, globalTemporary, readGlobalT, writeGlobalT) where

data GlobalT a = GlobalT a

globalTemporary :: a -> GlobalT a
globalTemporary first = GlobalT $## first

readGlobalT :: GlobalT a -> IO a
readGlobalT = (prim_readGlobalT $#)

writeGlobalT :: GlobalT a -> a -> IO ()
writeGlobalT global = (prim_writeGlobalT global $##)

prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT external

prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT external
