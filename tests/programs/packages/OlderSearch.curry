import qualified Control.AllValues as All
import Control.Findall
import qualified Control.Search.SearchTree.Unsafe as Unsafe
import Control.SearchTree
import Control.ValueSequence
import Data.List (sort)

values :: SearchTree a -> ValueSequence a
values (Value x)       = addVS x emptyVS
values (Fail depth)    = failVS depth
values (Or left right) = values left |++| values right

main :: IO ()
main = do
  let b, c :: Bool
      b, c free
  print (sort (All.allValues ('b' ? 'a')), All.oneValue (head ""))
  print (All.rewriteAll (not b ? True), All.rewriteSome (not b))
  print (sort (allValues ('b' ? 'a')), oneValue (failed ? 'c'), someValue (failed ? 'd'))
  print (isFail (head ""), isFail [head ""], rewriteAll (not b ? True), rewriteSome (not b))
  print (vsToList (values (someSearchTree (('a' ? failed) ? 'b'))))
  print (sort (Unsafe.allValuesDFS (Unsafe.someSearchTree ('b' ? 'a'))), Unsafe.isVar True)
  print (map (Unsafe.identicalVars b) [b, c], Unsafe.isVar b)
