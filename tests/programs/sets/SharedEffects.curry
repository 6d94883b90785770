-- Each search on a copy has its own effects, and an error in shared data reaches the handler each
-- time.
import Control.Search.Unsafe (oneValue)
import Data.IORef
import System.IO.Unsafe (unsafePerformIO)

count :: IORef Int -> Int
count counter = unsafePerformIO (modifyIORef counter (+ 1) >> readIORef counter)

main :: IO ()
main = do
  counter <- newIORef 0
  let table = map (* 2) [1 .. 40] ++ [count counter, error "the last"]
  print (length table)
  mapM_ (\k -> print (oneValue (table !! k))) [39, 40, 40]
  mapM_ (\k -> (print $! oneValue (table !! k)) `catch` print) [41, 41]
  print (table !! 40)
  mapM_ (\k -> print (oneValue (table !! k))) [40]
