-- The values of an expression, as an IO action. They are searched fairly, as they are needed.
module Control.Search.AllValues
  ( getAllValues, getOneValue, getAllFailures
  ) where

import Control.Search.Unsafe (allValues, isFail, oneValue)

-- All values of the expression, as a list that is computed as it is needed, and may be infinite.
getAllValues :: a -> IO [a]
getAllValues x = return (allValues x)

-- The first value that the search finds, or Nothing if it ends with none.
getOneValue :: a -> IO (Maybe a)
getOneValue x = return (oneValue x)

-- The values of an expression for which the constraint has no value. False is one.
getAllFailures :: a -> (a -> Bool) -> IO [a]
getAllFailures x constraint = filter (isFail . constraint) <$> getAllValues x
