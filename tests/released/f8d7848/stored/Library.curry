-- The source of Library.icy, which names classes, instances and functions all over the library.
import Control.Monad
import Control.SetFunctions
import Control.Search.AllValues
import Data.Char
import Data.IORef
import Data.List
import Data.Maybe
import System.IO
import System.IO.Unsafe
import Text.Show

data Colour = Red | Mixed Int deriving (Eq, Ord, Show, Read)

main :: IO ()
main = do
  total <- newIORef 0
  forM_ (sortValues (set1 (\n -> n ? n + 1) 1)) (\n -> modifyIORef total (+ n))
  readIORef total >>= \n -> hPrint stdout (n :: Int)
  getAllValues (Red ? read "Mixed 2") >>= print . sort
  putStrLn (showString (map toUpper (fromJust (find (isPrefixOf "b") (tails "abc")))) (showAnyTerm Red))
