-- The world cannot be forked: an action may search, but only one task may reach an effect.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Control.Search.SetFunctions
import Data.IORef
import System.IO.Unsafe (spawnConstraint)

attempt :: IO () -> IO ()
attempt action = action `catch` \problem -> putStrLn (case problem of
  NondetError _ -> "choice"
  FailError _   -> "failure"
  _             -> show problem)

root :: Int -> Int
root n = let x = anyOf [0 .. n] in x * x == n &> x

-- goal: choiceOfActions
-- status: 1
-- stderr: determin
choiceOfActions :: IO ()
choiceOfActions = putStrLn "kept" >> (putStrLn "left" ? putStrLn "right")

-- goal: choiceAtTheTop
-- status: 1
-- stderr: determin
choiceAtTheTop :: IO ()
choiceAtTheTop = putStrLn "left" ? putStrLn "right"

-- goal: choiceInArgument
-- status: 1
-- stderr: determin
choiceInArgument :: IO ()
choiceInArgument = print (1 ? 2 :: Int)

-- goal: choiceInResult
-- status: 1
-- stderr: determin
choiceInResult :: IO Int
choiceInResult = return (1 ? 2)

-- goal: narrowingInAction
-- status: 1
-- stderr: determin
narrowingInAction :: IO ()
narrowingInAction = print (not x) where x free

-- goal: unneededChoice
unneededChoice :: IO ()
unneededChoice = return (True ? False) >> putStrLn "fine"

-- goal: oneSolution
oneSolution :: IO Int
oneSolution = do
  print (root 49)
  print (let xs, x free in xs ++ [x] =:= [1, 2, 3 :: Int] &> x)
  failed ? putStrLn "right"
  return (root 16)

-- goal: manySearches
manySearches :: IO Int
manySearches = do
  total <- newIORef 0
  mapM_ (\n -> readIORef total >>= \t -> writeIORef total $! t + (failed ? n ? failed)) [1 .. 100]
  readIORef total

-- goal: bindingsLast
bindingsLast :: IO Int
bindingsLast = doSolve (x =:= 5) >> print x >> return (x + 1) where x free

-- goal: variableInResult
variableInResult :: IO (Maybe Bool)
variableInResult = return (Just unknown)

-- goal: caught
caught :: IO ()
caught = mapM_ attempt
  [ print (1 ? 2 :: Int)
  , print (root 50)
  , putStrLn "left" ? putStrLn "right"
  , print (failed ? error "inside" :: Int)
  , print (root 9) ]

-- goal: failureInsideCatchAfterSearch
failureInsideCatchAfterSearch :: IO ()
failureInsideCatchAfterSearch = attempt (print (root 4) >> print (root 5)) >> putStrLn "end"

-- goal: choiceOfHandledActions
-- status: 1
-- stderr: determin
choiceOfHandledActions :: IO ()
choiceOfHandledActions = putStr "" >> (attempt (putStrLn "left") ? attempt (putStrLn "right"))

-- goal: referenceIsAnEffect
referenceIsAnEffect :: IO ()
referenceIsAnEffect = do
  reference <- newIORef (0 :: Int)
  attempt (writeIORef reference 1 ? writeIORef reference 2)
  readIORef reference >>= print

-- goal: storedChoice
storedChoice :: IO ()
storedChoice = do
  reference <- newIORef (\_ -> 1 ? 2 :: Int)
  f <- readIORef reference
  print (sortValues (set1 f ()))
  attempt (print (f ()))

-- goal: setReadBetweenEffects
setReadBetweenEffects :: IO ()
setReadBetweenEffects = do
  values <- values2list (set1 anyOf [1, 1, 1 :: Int])
  mapM_ (\value -> print value >> print (root 4)) values

-- goal: noSolution
-- status: 2
-- stderr: no value
noSolution :: IO ()
noSolution = putStrLn "kept" >> print (root 2)

-- goal: suspended
-- status: 2
-- stderr: suspended
suspended :: IO ()
suspended = putStrLn "kept" >> print (x + 1 :: Int) where x free

-- goal: handlerOfAnActionWithAValue
handlerOfAnActionWithAValue :: IO ()
handlerOfAnActionWithAValue = mapM_ (\action -> attempt (inner action >> failed))
                                    [return () ? failed, failed ? return ()]
  where inner action = action `catch` \_ -> putStrLn "inner handler"

-- goal: twoWaysOutOfCatch
twoWaysOutOfCatch :: IO ()
twoWaysOutOfCatch = attempt (return () ? return ()) >> putStrLn "end"

-- goal: failureOnAnExcludedLiteral
failureOnAnExcludedLiteral :: IO ()
failureOnAnExcludedLiteral = attempt (print (isEmpty (set1 place x) &> place x))
  where x free
        place :: Int -> Int
        place 3 = 0
        place 4 = 1

-- goal: choicesAreUndone
-- args: +RTS --search dfs
-- goal: choicesAreUndone
-- args: +RTS --search bfs
choicesAreUndone :: IO ()
choicesAreUndone = mapM_ attempt
  [ print c, print d, doSolve (c == 5), print d, print (c == 1 &> error (show d) :: Int)
  , print (c == 0 &> d), print d ]
  where c = anyOf [0, 1, 2 :: Int]
        d = c + 10

-- goal: bindingsAreUndone
bindingsAreUndone :: IO ()
bindingsAreUndone = mapM_ attempt
  [ doSolve (x =:= True && False), doSolve (y =:<= 1 && False), doSolve (fst p && False)
  , doSolve (x =:= False && y =:= 2 && p =:= (False, 'a')), print (x, y :: Int, p) ]
  where x, y, p free

-- goal: bindingsFromASetAreUndone
bindingsFromASetAreUndone :: IO ()
bindingsFromASetAreUndone = mapM_ attempt
  [ doSolve (notEmpty tied && False), doSolve (x =:= True && y =:= False), print (isEmpty tied) ]
  where x, y free
        tied = set2 (=:=) x y

-- goal: effectsKeepDecisions
effectsKeepDecisions :: IO ()
effectsKeepDecisions = do
  attempt (doSolve (x =:= 1) >> print x >> doSolve (y =:= x) >> failed)
  doSolve (y =:= 2) >> print (x + y :: Int)
  where x, y free

-- goal: errorOutlastsItsBindings
errorOutlastsItsBindings :: IO ()
errorOutlastsItsBindings = attempt (doSolve (text =:= "bound") >> ioError (userError text))
                        >> doSolve (text =:= "anew") >> putStrLn text
  where text free

-- goal: suspendedInsideCatch
-- stderr: 3 computations suspended
suspendedInsideCatch :: IO ()
suspendedInsideCatch = mapM_ attempt [failed ? waiting, waiting ? failed, waiting]
  where waiting = print (x + 1 :: Int)
        x free

-- goal: threadsAreUndone
threadsAreUndone :: IO ()
threadsAreUndone = do
  mapM_ (\c -> attempt (doSolve (c && False)) >> doSolve c)
        [x + 1 == 2 & x =:= 1, (y + 1, y) =:= (3, 2), spawnConstraint (z =:= 3) 0 < z]
  print [x, y, z :: Int]
  where x, y, z free
