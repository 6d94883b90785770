-- The externals of the package bindata. No handle translates its bytes, so any will do for these.
module Sprite.Externals.System.IO.BinaryFile
  ( prim_openBinaryFile, prim_hGetByte, prim_hPutByte
  ) where

import System.IO

-- The same as `openFile`.
prim_openBinaryFile :: FilePath -> IOMode -> IO Handle
prim_openBinaryFile path mode = openFile path mode

-- Reads one byte.
prim_hGetByte :: Handle -> IO Int
prim_hGetByte external

-- Beyond ASCII, the character U+DC00 plus a byte is written as that byte.
prim_hPutByte :: Handle -> Int -> IO ()
prim_hPutByte handle byte
  | byte < 0 || byte > 255 = ioError (IOError ("cannot write " ++ show byte ++ " as a byte"))
  | otherwise              = hPutChar handle (chr (if byte < 128 then byte else 0xDC00 + byte))
