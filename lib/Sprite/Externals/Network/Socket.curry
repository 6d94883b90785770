-- The externals of the package socket: TCP over IPv4.
module Sprite.Externals.Network.Socket
  ( prim_listenOn, listenOnFresh, prim_socketAccept, prim_waitForSocketAccept, prim_sClose
  , prim_connectToSocket
  ) where

import System.Environment (getEnv)
import System.IO (Handle, hClose)

-- A socket that listens is a handle that only this module can use.
type Socket = Handle

-- Listens on a port, at the address in SPRITE_LISTEN_ADDRESS or else at all.
prim_listenOn :: Int -> IO Socket
prim_listenOn port = snd <$> withPort port listen

-- Listens on a port that the system chooses, and gives that too.
listenOnFresh :: IO (Int, Socket)
listenOnFresh = listen 0

listen :: Int -> IO (Int, Socket)
listen port = getEnv "SPRITE_LISTEN_ADDRESS" >>= \address ->
  listenAt (if null address then "0.0.0.0" else address) port

-- Waits for a client, and gives its address and the connection.
prim_socketAccept :: Socket -> IO (String, Handle)
prim_socketAccept socket = acceptWithin socket (-1) >>= maybe (prim_socketAccept socket) return

-- The same, or Nothing after that many milliseconds. A negative time is no limit.
prim_waitForSocketAccept :: Socket -> Int -> IO (Maybe (String, Handle))
prim_waitForSocketAccept socket milliseconds =
  acceptWithin socket (max (-1) (min 0x7FFFFFFF milliseconds))

-- Stops listening.
prim_sClose :: Socket -> IO ()
prim_sClose socket = hClose socket

-- Connects to a port of a host.
prim_connectToSocket :: String -> Int -> IO Handle
prim_connectToSocket host port = withPort port (connectTo host)

withPort :: Int -> (Int -> IO a) -> IO a
withPort port use | port >= 0 && port <= 65535 = use port
                  | otherwise                  = ioError (IOError ("there is no port " ++ show port))

-- With the port that it has.
listenAt :: String -> Int -> IO (Int, Socket)
listenAt external

-- With the client's address. A negative time is no limit.
acceptWithin :: Socket -> Int -> IO (Maybe (String, Handle))
acceptWithin external

connectTo :: String -> Int -> IO Handle
connectTo external
