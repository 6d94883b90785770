-- Earlier versions of packages, with other externals than those of today.
import Control.Search.SearchTree.Unsafe
import Data.Global

hits, misses :: GlobalT Int
hits = globalTemporary 0
misses = globalTemporary $ 0

unset :: GlobalT Char
unset = globalTemporary (error "read before it was written")

main :: IO ()
main = do
  writeGlobalT unset 'u' >> readGlobalT unset >>= print
  mapM_ (\counter -> readGlobalT counter >>= writeGlobalT counter . (+ 1)) [hits, misses, hits]
  mapM readGlobalT [hits, misses] >>= print
  print [x | Or (Value x) _ <- [someSearchTree ('a' ? 'b')]]
  print (isVar True, let b free in isVar (b :: Bool))
