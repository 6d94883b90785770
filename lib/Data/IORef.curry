-- Mutable variables in IO. What is stored is not evaluated.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

external data IORef _

newIORef :: a -> IO (IORef a)
newIORef external

readIORef :: IORef a -> IO a
readIORef external

writeIORef :: IORef a -> a -> IO ()
writeIORef external

modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef reference f = readIORef reference >>= \x -> writeIORef reference (f x)
