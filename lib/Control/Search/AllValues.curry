-- The values of an expression, as an IO action. They are searched fairly, as they are needed.
module Control.Search.AllValues
  ( getAllValues, getOneValue, getAllFailures
  ) where

import Control.Search.Unsafe (allValues, isFail, oneValue)

getAllValues :: a -> IO [a]
getAllValues x = return (allValues x)

getOneValue :: a -> IO (Maybe a)
getOneValue x = return (oneValue x)

-- The values of an expression for which the constraint has no value. False is one.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x constraint = filter (isFail . constraint) <$> getAllValues x
