-- Actions, errors and exit statuses in a program that makes no choice.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Data.IORef
import System.IO

attempt :: IO () -> IO ()
attempt action = action `catch` (putStrLn . kind)

kind :: IOError -> String
kind (IOError _)       = "io"
kind (UserError text)  = "user " ++ text
kind (FailError _)     = "failure"
kind (NondetError _)   = "choice"

-- goal: resultIsPrinted
resultIsPrinted :: IO (Maybe Int)
resultIsPrinted = putStrLn "first" >> return (Just (-3))

-- goal: unitIsNot
unitIsNot :: IO ()
unitIsNot = return (id ())

-- goal: actionsAreValues
actionsAreValues :: IO ()
actionsAreValues = let a = putStrLn "a" in do
  a >> a
  putStrLn "unperformed" `seq` return ()
  sequence_ (reverse [putStrLn "b", putStrLn "c"])

-- goal: resultsAreLazy
resultsAreLazy :: IO Int
resultsAreLazy = do
  _ <- return failed
  reference <- newIORef (error "unneeded")
  _ <- readIORef reference
  writeIORef reference 1
  readIORef reference

-- goal: sharedActionRunsAgain
sharedActionRunsAgain :: IO [Int]
sharedActionRunsAgain = do
  counter <- newIORef 0
  let next = modifyIORef counter (+ 1) >> readIORef counter
  sequence [next, next, next]

-- goal: echo
-- stdin: één
-- stdin: two
echo :: IO ()
echo = do
  getLine >>= putStrLn . reverse
  getChar >>= print
  getContents >>= print
  attempt (getLine >>= putStrLn)

-- goal: caught
caught :: IO ()
caught = mapM_ attempt
  [ print (1 + error "pure" :: Int)
  , ioError (userError "thrown")
  , readFile "missing" >>= putStr
  , print (1 `mod` 0 :: Int)
  , print (read "x" :: Int)
  , print (head [] :: Int)
  , failed
  , putStrLn "fine" ]

-- goal: effectsBeforeErrorStay
effectsBeforeErrorStay :: IO ()
effectsBeforeErrorStay = do
  attempt (putStrLn "before" >> error "stop" >> putStrLn "skipped")
  putStrLn "after"

-- goal: nestedHandlers
nestedHandlers :: IO ()
nestedHandlers = do
  attempt (error "first" `catch` \_ -> putStrLn "inner" >> error "again")
  attempt ((return () `catch` \_ -> putStrLn "stale handler") >> error "later")

-- goal: sharedErrorIsRaisedAgain
sharedErrorIsRaisedAgain :: IO ()
sharedErrorIsRaisedAgain = mapM_ (attempt . print) [x, x, y, y]
  where x = foldr (+) (error "shared") [1 .. 20000 :: Int]
        y = foldr (+) failed [1 .. 20000]

-- goal: errorInMessage
errorInMessage :: IO ()
errorInMessage = attempt (error ("outer" ++ error "inner"))

-- goal: errorEscapesInResult
-- status: 1
-- stderr: lazy
errorEscapesInResult :: IO Int
errorEscapesInResult = return (error "lazy") `catch` \_ -> return 0

-- goal: uncaughtError
-- status: 1
-- stderr: naïve
uncaughtError :: IO ()
uncaughtError = putStrLn "kept" >> error "naïve"

-- goal: uncaughtFailure
-- status: 2
-- stderr: no value
uncaughtFailure :: IO ()
uncaughtFailure = putStrLn "kept" >> failed

-- goal: missingFile
-- status: 1
-- stderr: missing.txt
missingFile :: IO String
missingFile = readFile "missing.txt"

-- goal: divisionByZero
-- status: 1
-- stderr: division by zero
divisionByZero :: Int
divisionByZero = 10 ^ 30 `div` length []

-- goal: failedRead
-- status: 2
failedRead :: Int
failedRead = read "1x"

-- goal: noValue
-- status: 2
-- stderr: no value
noValue :: [Int]
noValue = [1, head []]

-- goal: fullDisk
-- skip: wasm32 windows: it has no /dev/full
-- status: 1
-- stderr: /dev/full
fullDisk :: IO ()
fullDisk = do
  attempt (writeFile "/dev/full" "x")
  attempt (openFile "/dev/full" WriteMode >>= \file -> hPutStr file "x" >> hClose file)
  appendFile "/dev/full" (replicate 10000 'x')

-- goal: fullDiskAtExit
-- skip: wasm32 windows: it has no /dev/full
-- status: 1
-- stderr: /dev/full
fullDiskAtExit :: IO ()
fullDiskAtExit = openFile "/dev/full" WriteMode >>= \file -> hPutStr file "never closed"
