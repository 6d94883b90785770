-- Processes on Windows, where the shell is cmd; and what is said of its lack of sockets.
-- build: together
-- only: windows
import Attempt
import Network.Socket
import System.Directory
import System.Environment
import System.IO
import System.IOExts
import System.Process

-- goal: statuses
statuses :: IO (Bool, [Int])
statuses = (,) isWindows <$> mapM system ["exit 0", "exit 3", "exit 300"]

-- goal: readByAChild
readByAChild :: IO String
readByAChild = do
  writeFile "é 日本" "in the file"
  (_, output, _) <- execCmd "type \"é 日本\""
  hGetContents output

-- goal: inherited
inherited :: IO Int
inherited = setEnv "SIGN" "→" >> system "if \"%SIGN%\"==\"→\" (exit 5) else (exit 6)"

-- goal: ownQuotes
ownQuotes :: IO [Int]
ownQuotes = do
  writeFile "a b.bat" "@exit %~1\r\n"
  mapM system ["\"a b.bat\" \"4\"", "\"a b.bat\" 5 > \"c d\""]

-- goal: batchFile
batchFile :: IO ()
batchFile = do
  writeFile "leave.bat" "@exit %1\r\n"
  mapM_ (\word -> attempt (evalCmd "leave.bat" [word] "")) ["6", "6&exit"]

-- goal: missingProgram
missingProgram :: IO ()
missingProgram = attempt (evalCmd "no-such-command" [] "")

-- The child fills its standard error before it writes its output, and reads nothing.
-- goal: fullPipes
fullPipes :: IO ()
fullPipes = do
  writeFile "large" (replicate 200000 'x')
  (status, output, errors) <- evalCmd "cmd" ["/c", "type large 1>&2 & type large"] (replicate 300000 'y')
  print (status, length output, length errors)

-- goal: removedWhileRead
removedWhileRead :: IO (Int, Bool)
removedWhileRead = do
  writeFile "large" (replicate 200000 'x')
  text <- readFile "large"
  removeFile "large"
  (,) (length text) <$> doesDirectoryExist "./"

-- goal: noSockets
noSockets :: IO ()
noSockets = attempt (fst <$> listenOnFresh)
