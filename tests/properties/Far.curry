-- False properties that small arguments do not refute. Each stands below its least counterexample.
import Control.Search.SearchTree
import Control.Search.SearchTree.Generators
import Data.List
import Test.Prop

data Tree = Leaf | Node Tree Int Tree

data Rose = Rose [Rose]

data Term = Unit | Block Statement

data Statement = Yield Term | Twice Statement Statement

data Person = Person { name :: String, age :: Int, height :: Float }

-- negative: -5000
negative :: Int -> Prop
negative n = always (n > -5000)

-- huge: 18446744073709551616
huge :: Int -> Prop
huge n = always (abs n < 2 ^ 64)

-- literal: 123456
literal :: Int -> Prop
literal n = always (isOrdinary n)

isOrdinary :: Int -> Bool
isOrdinary n = n /= 123456

-- multiple: 2005
multiple :: Int -> Prop
multiple n = always (n < 2000 || n `mod` 7 /= 3)

-- equal: 1000 ; 1000
equal :: Int -> Int -> Prop
equal a b = always (a /= b || a < 1000)

-- apart: 101 ; 878
apart :: Int -> Int -> Prop
apart a b = a > 100 && b > a ==> always (b - a < 777)

-- short: [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]
short :: [Int] -> Prop
short xs = always (length xs <= 20)

-- duplicates: [1001,1001]
duplicates :: [Int] -> Prop
duplicates xs = let large = filter (> 1000) xs in nub large -=- large

-- total: [10000]
total :: [Int] -> Prop
total xs = always (sum xs < 10000)

-- choices: [0,1,-1,2,-2,3,-3]
choices :: [Int] -> Prop
choices xs = anyOf xs #< 7

-- zipped: "aaaaaaaa" ; [(),(),(),(),(),(),(),()]
zipped :: String -> [()] -> Prop
zipped xs ys = length xs == length ys ==> always (length xs < 8)

-- nested: [[0,0,0,0,0,0,0,0,0,0]]
nested :: [[Int]] -> Prop
nested xss = always (length (concat xss) < 10)

-- tree: Node Leaf 0 (Node Leaf 0 (Node Leaf 0 (Node Leaf 0 (Node Leaf 0 (Node Leaf 0 Leaf)))))
tree :: Tree -> Prop
tree t = always (depth t < 6)

depth :: Tree -> Int
depth Leaf         = 0
depth (Node l _ r) = 1 + max (depth l) (depth r)

-- rose: Rose [Rose [Rose [Rose [Rose [Rose [Rose [Rose []]]]]]]]
rose :: Rose -> Prop
rose t = always (levels t < 8)

levels :: Rose -> Int
levels (Rose children) = 1 + foldr (max . levels) 0 children

-- mutual: Block (Yield (Block (Yield (Block (Yield (Block (Yield (Block (Yield Unit)))))))))
mutual :: Term -> Prop
mutual t = always (inTerm t < 5)
  where
    inTerm Unit             = 0 :: Int
    inTerm (Block body)     = 1 + inStatement body
    inStatement (Yield x)   = inTerm x
    inStatement (Twice a b) = max (inStatement a) (inStatement b)

-- record: Person "aaaa" 151 3.0
record :: Person -> Prop
record p = always (age p <= 150 || length (name p) < 4 || height p <= 2.5)

-- word: "secret"
word :: String -> Prop
word s = always (not ("secret" `isInfixOf` s))

-- character: '\5000'
character :: Char -> Prop
character c = always (ord c < 5000)

-- float: 9.007199254740992e15
float :: Float -> Prop
float x = always (x + 1 /= x)

-- raises: 4096
raises :: Int -> Prop
raises n = 1 `div` (n - 4096) `is` (<= 1)

-- inner: 300 ; 300
inner :: Int -> Prop
inner n = forAll [0 .. n] (\k -> always (k < 300))

-- function: {0 -> False, _ -> True} ; 501
function :: (Int -> Bool) -> Int -> Prop
function f n = n > 500 ==> f n -=- f 0

-- clip'spec: [0,0,0,0,0,0,0,0,0,0,0,0]
clip, clip'spec :: [Int] -> [Int]
clip xs      = take 11 xs
clip'spec xs = xs

----------------------------------------------------------------------------------------------------
-- With generators. To break an invariant would give a smaller counterexample.

data Even = Even Int

data Sorted a = Sorted [a]

data Odd = Odd Int

data Chain = Link Chain | End

genEven :: SearchTree Even
genEven = genCons1 (Even . (* 2)) genNat

genSorted :: Ord a => SearchTree a -> SearchTree (Sorted a)
genSorted elements = genCons1 (Sorted . sort) (genList elements)

genOdd :: SearchTree Odd
genOdd = someSearchTree (let n = aValue in odd n &> Odd n)

genChain :: SearchTree Chain
genChain = genCons1 Link genChain ||| genCons0 End

-- evens: Even 3002 ; Even 3002
evens :: Even -> Even -> Prop
evens (Even a) (Even b) = always (even a && (a /= b || a < 3001))

-- filtered: Odd 2501
filtered :: Odd -> Prop
filtered (Odd n) = always (odd n && n < 2500)

-- sorted: Sorted [0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]
sorted :: Sorted Int -> Prop
sorted (Sorted xs) = always (sort xs == xs && length xs <= 20)

-- twice: Sorted [1001,1001]
twice :: Sorted Int -> Prop
twice (Sorted xs) = duplicates xs

-- leftmost: Link End ; 700
leftmost :: Chain -> Int -> Prop
leftmost End      _ = always True
leftmost (Link _) n = always (n < 700)
