-- Mutable variables in IO. What is stored is not evaluated.
module Data.IORef (IORef, newIORef, readIORef, writeIORef, modifyIORef) where

-- The runtime has its own node for one. The constructor gives it the instance of Data that it has
-- in PAKCS.

-- A variable that actions can read and change.
data IORef a = IORef a

-- Makes a variable that holds this value.
newIORef :: a -> IO (IORef a)
newIORef external

-- What the variable holds now.
readIORef :: IORef a -> IO a
readIORef external

-- Makes the variable hold this value.
writeIORef :: IORef a -> a -> IO ()
writeIORef external

-- Applies a function to what the variable holds. The call is not evaluated, so many of them pile
-- up.
modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef reference f = readIORef reference >>= \x -> writeIORef reference (f x)
