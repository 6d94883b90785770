-- The externals that the package bindata declares.
module System.IO.BinaryFile where

import System.IO

prim_openBinaryFile :: FilePath -> IOMode -> IO Handle
prim_openBinaryFile external

prim_hGetByte :: Handle -> IO Int
prim_hGetByte external

prim_hPutByte :: Handle -> Int -> IO ()
prim_hPutByte external
