-- A compiler from a small imperative language to a stack machine, a peephole optimiser, and the machine.
module Bytecode where

import Data.List (elemIndex, nub, sum)
import Data.Maybe (fromMaybe)

data Operator = Plus | Minus | Times | Quotient | Remainder | Below | Same
  deriving (Eq, Show)

data Expression = Literal Int | Variable String | Binary Operator Expression Expression

data Statement
  = Assign String Expression
  | If Expression [Statement] [Statement]
  | While Expression [Statement]
  | Emit Expression

data Instruction
  = Push Int | Load Int | Store Int | Apply Operator | ApplyWith Operator Int
  | Label Int | Jump Int | JumpUnless Int | Output
  deriving (Eq, Show)

assigned :: [Statement] -> [String]
assigned = nub . concatMap names
  where names statement = case statement of
          Assign name _ -> [name]
          If _ yes no   -> assigned yes ++ assigned no
          While _ body  -> assigned body
          Emit _        -> []

expression :: [String] -> Expression -> [Instruction]
expression _     (Literal n)      = [Push n]
expression names (Variable name)  = [Load (slot names name)]
expression names (Binary op a b)  = expression names a ++ expression names b ++ [Apply op]

slot :: [String] -> String -> Int
slot names name = fromMaybe (error ("unknown variable " ++ name)) (elemIndex name names)

-- Takes the next free label, and returns the one after those that it has used.
block :: [String] -> Int -> [Statement] -> (Int, [Instruction])
block _     label []           = (label, [])
block names label (first : rest) = (final, code ++ more)
  where (next, code)  = single names label first
        (final, more) = block names next rest

single :: [String] -> Int -> Statement -> (Int, [Instruction])
single names label statement = case statement of
  Assign name value -> (label, expression names value ++ [Store (slot names name)])
  Emit value        -> (label, expression names value ++ [Output])
  If test yes no    ->
    let (middle, thens) = block names (label + 2) yes
        (final, elses)  = block names middle no
    in ( final, expression names test ++ [JumpUnless label] ++ thens ++ [Jump (label + 1), Label label]
                  ++ elses ++ [Label (label + 1)] )
  While test body   ->
    let (final, code) = block names (label + 2) body
    in ( final, [Label label] ++ expression names test ++ [JumpUnless (label + 1)] ++ code
                  ++ [Jump label, Label (label + 1)] )

peephole :: [Instruction] -> [Instruction]
peephole code = case code of
  []                                 -> []
  Push a : Push b : Apply op : rest  -> peephole (Push (calculate op a b) : rest)
  Push 0 : Apply Plus : rest         -> peephole rest
  Push n : Apply op : rest           -> ApplyWith op n : peephole rest
  Jump a : Label b : rest | a == b   -> peephole (Label b : rest)
  instruction : rest                 -> instruction : peephole rest

calculate :: Operator -> Int -> Int -> Int
calculate op a b = case op of
  Plus      -> a + b
  Minus     -> a - b
  Times     -> a * b
  Quotient  -> a `div` b
  Remainder -> a `mod` b
  Below     -> if a < b then 1 else 0
  Same      -> if a == b then 1 else 0

data Machine = Machine { stack :: [Int], memory :: [Int], output :: [Int], cycles :: Int }

targets :: [Instruction] -> [(Int, [Instruction])]
targets []            = []
targets (first : rest) = case first of
  Label n -> (n, rest) : targets rest
  _       -> targets rest

store :: Int -> Int -> [Int] -> [Int]
store n value (x : xs) = if n == 0 then value : xs else (x :) $! store (n - 1) value xs

execute :: [(Int, [Instruction])] -> [Instruction] -> Machine -> Machine
execute _      []            machine = machine
execute labels (first : rest) machine = case (first, stack machine) of
    (Push n, values)             -> continue (n : values)
    (Load n, values)             -> push (memory machine !! n) values
    (Store n, value : values)    -> let new = store n value (memory machine)
                                    in new `seq` execute labels rest ticked { stack = values, memory = new }
    (Apply op, b : a : values)   -> push (calculate op a b) values
    (ApplyWith op b, a : values) -> push (calculate op a b) values
    (Label _, _)                 -> execute labels rest machine
    (Jump n, _)                  -> execute labels (goto n) ticked
    (JumpUnless n, test : values) -> execute labels (if test == 0 then goto n else rest) ticked { stack = values }
    (Output, value : values)     -> execute labels rest ticked { stack = values, output = value : output machine }
    _                            -> error ("the stack is empty at " ++ show first)
  where
    ticked = let n = cycles machine + 1 in n `seq` machine { cycles = n }
    continue values = execute labels rest ticked { stack = values }
    push value values = value `seq` continue (value : values)
    goto n = fromMaybe [] (lookup n labels)

run :: [Statement] -> (Int, Int)
run program = (sum (output final), cycles final)
  where
    names = assigned program
    code  = peephole (snd (block names 0 program))
    final = execute (targets code) code (Machine [] (map (const 0) names) [] 0)

for :: String -> Int -> Int -> [Statement] -> [Statement]
for name from to body =
  [ Assign name (Literal from)
  , While (Binary Below (Variable name) (Literal to)) (body ++ [change name Plus 1]) ]

change :: String -> Operator -> Int -> Statement
change name op n = Assign name (Binary op (Variable name) (Literal n))

primes :: [Statement]
primes = for "n" 2 30000
  [ Assign "d" (Literal 2), Assign "prime" (Literal 1)
  , While (Binary Times prime (Binary Below (Binary Times d d) (Binary Plus n (Literal 1))))
      [If (Binary Same (Binary Remainder n d) (Literal 0)) [Assign "prime" (Literal 0)] [change "d" Plus 1]]
  , If prime [Emit n] [] ]
  where [n, d, prime] = map Variable ["n", "d", "prime"]

hailstones :: [Statement]
hailstones = for "start" 1 10000
  [ Assign "x" (Variable "start"), Assign "steps" (Literal 0)
  , While (Binary Below (Literal 1) x)
      [ If (Binary Remainder x (Literal 2)) [change "x" Times 3, change "x" Plus 1] [change "x" Quotient 2]
      , change "steps" Plus 1 ]
  , Emit (Variable "steps") ]
  where x = Variable "x"

main :: IO ()
main = print (map run [primes, hailstones])
