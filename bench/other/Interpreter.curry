-- An interpreter of a small strict language: closures, named variables, and errors in Either.
module Interpreter where

data Term = Number Int | Variable String | Lambda String Term | Apply Term Term
          | Binary Operator Term Term | If Term Term Term | Recursive String String Term Term
data Operator = Add | Subtract | Less
data Value = Whole Int | Truth Bool | Closure Environment String Term
type Environment = [(String, Value)]

evaluate :: Environment -> Term -> Either String Value
evaluate scope term = case term of
  Number n      -> return (Whole n)
  Variable name -> maybe (Left ("unbound variable " ++ name)) return (lookup name scope)
  Lambda x body -> return (Closure scope x body)
  Apply f a     -> do
    function <- evaluate scope f
    argument <- evaluate scope a
    case function of
      Closure home x body -> evaluate ((x, argument) : home) body
      _                   -> Left "not a function"
  Binary operator a b -> do
    x <- evaluate scope a >>= whole
    y <- evaluate scope b >>= whole
    return (operate operator x y)
  If test yes no -> do
    outcome <- evaluate scope test
    case outcome of
      Truth holds -> evaluate scope (if holds then yes else no)
      _           -> Left "not a truth value"
  Recursive name x body rest ->
    let inner = (name, Closure inner x body) : scope in evaluate inner rest

whole :: Value -> Either String Int
whole value = case value of
  Whole n -> return n
  _       -> Left "not a number"

operate :: Operator -> Int -> Int -> Value
operate Add      x y = Whole (x + y)
operate Subtract x y = Whole (x - y)
operate Less     x y = Truth (x < y)

-- let twice f x = f (f x); fib n = ... in twice (\total -> total + fib 28) 0
program :: Term
program =
  Recursive "twice" "f" (Lambda "x" (call "f" (call "f" (Variable "x")))) $
  Recursive "fib" "n" (If (Binary Less n (Number 2)) n (Binary Add (earlier 1) (earlier 2))) $
  Apply (call "twice" (Lambda "total" (Binary Add (Variable "total") (call "fib" (Number 28)))))
        (Number 0)
  where
    call name = Apply (Variable name)
    n         = Variable "n"
    earlier k = call "fib" (Binary Subtract n (Number k))

main :: IO ()
main = putStrLn (either id show (evaluate [] program >>= whole))
