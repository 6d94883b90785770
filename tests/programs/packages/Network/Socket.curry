-- Stands in for the package socket.
module Network.Socket
  ( Socket, listenOn, listenOnFresh, accept, waitForSocketAccept, close, connectToSocket
  ) where

import System.IO

external data Socket

listenOn :: Int -> IO Socket
listenOn = (prim_listenOn $##)

accept :: Socket -> IO (String, Handle)
accept = (prim_socketAccept $##)

waitForSocketAccept :: Socket -> Int -> IO (Maybe (String, Handle))
waitForSocketAccept x y = (prim_waitForSocketAccept $## x) $## y

close :: Socket -> IO ()
close = (prim_sClose $##)

connectToSocket :: String -> Int -> IO Handle
connectToSocket x y = (prim_connectToSocket $## x) $## y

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
