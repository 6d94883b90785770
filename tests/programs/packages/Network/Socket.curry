-- The externals that the package socket declares.
module Network.Socket where

import System.IO

external data Socket

prim_listenOn :: Int -> IO Socket
prim_listenOn external

listenOnFresh :: IO (Int, Socket)
listenOnFresh external

prim_socketAccept :: Socket -> IO (String, Handle)
prim_socketAccept external

prim_waitForSocketAccept :: Socket -> Int -> IO (Maybe (String, Handle))
prim_waitForSocketAccept external

prim_sClose :: Socket -> IO ()
prim_sClose external

prim_connectToSocket :: String -> Int -> IO Handle
prim_connectToSocket external
