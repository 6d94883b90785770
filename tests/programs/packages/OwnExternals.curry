-- What a user's own C can build and keep.
import Debug.Profile
import System.IO

data Tree = Leaf | Node Tree Int Tree deriving Show

balanced :: Int -> Tree
balanced external

divided :: Int -> Int -> (Int, Int, Either String ())
divided external

-- Gives what it was last given.
exchange :: [Int] -> IO [Int]
exchange external

appending :: FilePath -> IO Handle
appending external

main :: IO ()
main = do
  print (balanced 2)
  print (divided 7 2)
  _ <- exchange [1 .. 1000]
  garbageCollect
  exchange [] >>= print . foldr (+) 0
  file <- appending "log"
  hPutStr file "through a handle" >> hClose file
  readFile "log" >>= putStrLn
