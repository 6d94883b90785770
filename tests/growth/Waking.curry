-- Many sides of `&` that wait. See growth_variables.rs.
import Control.Search.SetFunctions
import Data.List (last, sum)
import System.Environment (getArgs)

variables :: Int -> [Int]
variables n = if n == 0 then [] else unknown : variables (n - 1)

together :: [Bool] -> Bool
together = foldr (&) True

positive :: [Int] -> Bool
positive = together . map (> 0)

-- Binds the variable after a fork.
forked :: Int -> Bool
forked x = let one = 0 ? 1 in one > (0 :: Int) && x =:= one

-- The first half, and the second half backwards, in turn.
shuffled :: [a] -> [a]
shuffled xs = case splitAt (length xs `div` 2) xs of
  (front, back) -> concat (zipWith (\x y -> [x, y]) front (reverse back))

waiting :: ([Int] -> Bool) -> Int -> Int
waiting bind n = (positive xs & bind xs) &> sum xs where xs = variables n

anyAwaited :: [Int] -> Int
anyAwaited xs = anyOf xs + 0

-- Each value of the set lets the task outside bind the variable for the next.
handshakes :: [Int] -> Bool
handshakes xs = answer (tail xs) (foldValues (++) [] (set1 boxed $!! xs)) & head xs =:= 1
  where boxed ys = (: []) $! anyAwaited ys
        answer []       _      = True
        answer (y : ys) values = y =:= head values && answer ys (tail values)

run :: String -> Int -> Int
run name n = case name of
    "forwards"   -> waiting (all (=:= 1)) n
    "backwards"  -> waiting (all (=:= 1) . reverse) n
    "forks"      -> waiting (all forked . shuffled) n
    "lastLast"   -> waiting (\zs -> all forked (tail (reverse zs)) && last zs =:= 1) n
    "leftNested" -> summed (foldl (&) True (map (> 0) xs) & all forked (shuffled xs))
    "inSet"      -> selectValue (set1 (waiting (all forked . shuffled)) n)
    "one"        -> (together (map (\_ -> x > 0) xs) & x =:= 1) &> n * x
    "aliased"    -> summed (positive xs & (and [x =:= y && forked unknown | y <- xs] && x =:= 1))
    "chain"      -> together (zipWith (\y z -> y =:= z + 1) xs (tail xs ++ [0])) &> head xs
    "fields"     -> summed (map (+ 0) xs ++ xs =:= replicate (2 * n) 1)
    "equations"  -> summed (together [(y + 0, y) =:= (1, 1) | y <- xs])
    "ground"     -> summed (x =:= (sum $## xs) & all forked (shuffled xs))
    "gaveWay"    -> summed (together [y > 0 && forked z | (y, z) <- zip ys xs] & all (=:= 1) ys)
    "setWaits"   -> summed (selectValue (set1 positive $!! xs) & all forked (shuffled xs))
    "tasksWait"  -> summed (length (sortValues (set1 anyAwaited $!! xs)) == n & all forked xs)
    "setsWait"   -> summed (together [notEmpty (set1 (> 0) y) | y <- xs] & all forked xs)
    "handshakes" -> summed (handshakes xs)
    _            -> error name
  where xs = variables n
        ys = variables n
        x free
        summed solved = solved &> sum xs

main :: IO ()
main = getArgs >>= \arguments -> print (run (head arguments) (read (arguments !! 1)))
