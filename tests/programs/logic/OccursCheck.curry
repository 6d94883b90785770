-- The occurs check of a new variable passes over terms that are known to be normal. Each case brings
-- a variable below such a term in another way, and then binds it to the term, which must fail.
-- build: together
data Term = Leaf | One Term | Two Term Term

seen :: Term -> Bool
seen term = term =:= unknown

nested :: Int -> Term -> Term
nested depth term = if depth == 0 then term else (nested (depth - 1) $! One term)

slowly :: Int -> Bool
slowly n = n == 0 || slowly (n - 1)

-- Each case gets the last step as a function, so that it is also tried with a step that must succeed.
cases :: (Term -> Term -> Bool) -> String
cases close
  = (seen t && close x t &> "directly")
  ? (seen t && x =:= One y && close y t &> "in a binding")
  ? (seen t && x =:= Two (One y) Leaf && close y t &> "deep in a binding")
  ? (seen t && x =:= y && close y t &> "as an alias")
  ? (seen t && y =:= x && close y t &> "as an alias, reversed")
  ? (seen t && close (inside x) t &> "by narrowing")
  ? (x =:= One y && seen t && close y t &> "in an earlier binding")
  ? (seen t && (x =:=) (nested 200 y) && close y t &> "in a very deep binding")
  where x, y free
        t = Two x Leaf
        inside (One z) = z

-- goal: cyclic
-- status: 2
cyclic :: String
cyclic = cases (\variable term -> variable =:= One term)

-- goal: acyclic
acyclic :: String
acyclic = cases (\variable _ -> variable =:= One Leaf)

-- One task binds the variable, and another then sees it unbound.
-- goal: inAnotherTask
-- args: +RTS --slice 20000 -RTS
inAnotherTask :: String
inAnotherTask = t `seq` (binding ? (seen t &> "seen"))
  where x free
        t = Two x Leaf
        binding = (x =:= One y && slowly 5000000 && y =:= One t) &> "cyclic" where y free
