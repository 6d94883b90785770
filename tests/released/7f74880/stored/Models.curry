-- The source of Models.icy, which names the functions and instances of both constraint modules.
import qualified CLP.FD as FD
import CLPFD
import Control.Search.SetFunctions
import Prelude hiding (solve)

posted :: (Int, Int)
posted | domain [x, y] 1 9 & x *# y =# 12 & solve (x #<# y #\/# x #=# 6) & labeling [FirstFail] [x, y] = (x, y)
  where x, y free

main :: IO ()
main = do
  print (sortValues (set0 posted))
  let xs@[a, b, c] = take 3 (FD.domain 1 4)
  print (FD.solveFDAll [FD.Down] xs (FD.allDifferent xs FD./\ a + b FD.=# 2 * c))
  print (FD.Enum, a + 1)
