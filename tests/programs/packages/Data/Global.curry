-- The externals that the package global declares.
module Data.Global where

external data GlobalT _

prim_globalT :: String -> a -> GlobalT a
prim_globalT external

prim_readGlobalT :: GlobalT a -> IO a
prim_readGlobalT external

prim_writeGlobalT :: GlobalT a -> a -> IO ()
prim_writeGlobalT external
