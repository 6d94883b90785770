-- Mutable variables in IO. What is stored is not evaluated.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

-- The runtime has its own node for one. The constructor gives it the instance of Data that it has
-- in PAKCS.
data IORef a = IORef a

newIORef :: a -> IO (IORef a)
newIORef external

readIORef :: IORef a -> IO a
readIORef external

writeIORef :: IORef a -> a -> IO ()
writeIORef external

modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef reference f = readIORef reference >>= \x -> writeIORef reference (f x)
