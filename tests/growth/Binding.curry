-- Relations whose results are large terms that still hold variables. See growth_variables.rs.
import System.Environment (getArgs)

data Tree = Leaf | Node Tree Int Int Tree

-- The leaves of a complete tree, as a difference list that is built from its open end.
leaves :: Int -> [Int] -> [Int] -> Bool
leaves n list rest
  | n == 1    = list =:= 1 : rest
  | otherwise = leaves half middle rest && leaves (n - half) list middle
  where half = n `div` 2
        middle free

-- A dictionary whose values are variables.
insert :: Int -> Tree -> Tree -> Bool
insert key Leaf new = new =:= Node Leaf key _ Leaf
insert key (Node left other value right) new
  | key < other = new =:= Node below other value right && insert key left below
  | otherwise   = new =:= Node left other value below && insert key right below
  where below free

fill :: Int -> Tree -> Tree -> Bool
fill n tree full
  | n == 0    = full =:= tree
  | otherwise = insert (n * n * 7919 `mod` 1000003) tree next && fill (n - 1) next full
  where next free

size :: Tree -> Int
size Leaf                  = 0
size (Node left _ _ right) = size left + 1 + size right

run :: String -> Int -> Int
run name n = case name of
    "openList" -> (leaves n list end && end =:= []) &> length list
    "openTree" -> fill n Leaf tree &> size tree
    _          -> error name
  where list, end, tree free

main :: IO ()
main = getArgs >>= \arguments -> print (run (head arguments) (read (arguments !! 1)))
