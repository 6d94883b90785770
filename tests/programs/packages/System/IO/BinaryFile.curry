-- Stands in for the package bindata.
module System.IO.BinaryFile (openBinaryFile, hGetByte, hPutByte) where

import System.IO

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile x y = (prim_openBinaryFile $## x) $## y

hGetByte :: Handle -> IO Int
hGetByte = (prim_hGetByte $##)

hPutByte :: Handle -> Int -> IO ()
hPutByte x y = (prim_hPutByte $## x) $## y

prim_openBinaryFile :: FilePath -> IOMode -> IO Handle
prim_openBinaryFile external

prim_hGetByte :: Handle -> IO Int
prim_hGetByte external

prim_hPutByte :: Handle -> Int -> IO ()
prim_hPutByte external
