-- build: together
import Attempt
import System.CPUTime
import System.Directory
import System.IO
import System.IOExts
import System.Process

-- goal: statuses
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
statuses :: IO [Int]
statuses = mapM system ["true", "exit 3", "kill -9 $$", "no-such-command 2>/dev/null"]

-- goal: flushedBeforeAChild
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
flushedBeforeAChild :: IO Int
flushedBeforeAChild = do
  file <- openFile "note" WriteMode
  hPutStrLn file "in the file"
  putStr "first, "
  system "cat note"

-- goal: ownNumber
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
ownNumber :: IO Bool
ownNumber = do
  own <- getPID
  (_, parent, _) <- evalCmd "sh" ["-c", "echo $PPID"] ""
  return (own == read parent)

-- goal: exitFlushes
-- status: 7
exitFlushes :: IO ()
exitFlushes = (putStrLn "said" >> exitWith 7) `catch` \_ -> putStrLn "caught"

-- goal: exitNeverWrapsToSuccess
-- status: 255
exitNeverWrapsToSuccess :: IO ()
exitNeverWrapsToSuccess = exitWith 256

-- goal: sleeps
-- skip: board: it cannot sleep
sleeps :: IO Bool
sleeps = do
  before <- getElapsedTime
  sleep (-1) >> sleep 1
  (>= before + 999) <$> getElapsedTime

-- goal: noShell
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
noShell :: IO ()
noShell = do
  attempt (evalCmd "printf" ["[%s]", "$HOME; `id` 'a' \"b\" *", ""] "")
  attempt (evalCmd "sh" ["-c", "cat; echo no >&2; exit 2"] "é")
  attempt (evalCmd "echo" ["a\0b"] "")

-- goal: missingProgram
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
-- skip: emulated: an emulator cannot report that a child failed to start
missingProgram :: IO ()
missingProgram = attempt (evalCmd "no-such-command" [] "")

-- goal: fullPipes
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
fullPipes :: IO ()
fullPipes = do
  let sizes (status, output, errors) = (status, length output, length errors)
      text = replicate 300000 'x'
  attempt (sizes <$> evalCmd "sh" ["-c", "head -c 200000 /dev/zero >&2; cat"] text)
  attempt (sizes <$> evalCmd "true" [] text)
  (input, output, errors) <- execCmd "head -c 200000 /dev/zero >&2; cat"
  hPutStr input text >> hClose input
  attempt (length <$> hGetContents output)
  attempt (length <$> hGetContents errors)

-- goal: contentsWaitForTheChild
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
contentsWaitForTheChild :: IO String
contentsWaitForTheChild = do
  (_, output, _) <- execCmd "sleep 0.2; printf done > result"
  _ <- hGetContents output
  readFile "result"

-- goal: twoWays
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
twoWays :: IO [String]
twoWays = do
  child <- connectToCommand "while read line; do echo \"<$line>\"; done"
  answers <- mapM (\line -> hPutStrLn child line >> hFlush child >> hGetLine child) ["a", "b"]
  hClose child
  return answers

-- goal: childHasGone
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
childHasGone :: IO ()
childHasGone = do
  (input, output, _) <- execCmd "exec <&-"
  _ <- hGetContents output
  attempt (hPutStrLn input "late" >> hFlush input)
  hClose input <|> return ()

-- A file that is too long to be read at once, as a string of `hGetContents`.
longContents :: IO String
longContents = writeFile "long" (replicate 40000 'x') >> openFile "long" ReadMode >>= hGetContents

-- goal: contentsOutlastAChild
-- skip: wasm32 board: it has no processes
contentsOutlastAChild :: IO [Int]
contentsOutlastAChild = mapM (\change -> longContents >>= \text -> change >> return (length text))
  [ system "echo new > long" >> return ""
  , execCmd "echo new > long" >>= \(_, output, _) -> hGetContents output
  , connectToCommand "echo new > long" >>= hGetContents ]

-- goal: contentsOutlastAnEarlierChild
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
contentsOutlastAnEarlierChild :: IO Int
contentsOutlastAnEarlierChild = do
  child <- connectToCommand "read line; echo new > long"
  text <- longContents
  hPutStrLn child "now" >> hGetContents child >> return (length text)

-- goal: inputIsNotTheChilds
-- skip: wasm32 board: it has no processes
-- skip: windows: this is for sh; Windows.curry has its like
-- stdin: for the program
inputIsNotTheChilds :: IO String
inputIsNotTheChilds = getContents >>= \text -> system "cat > /dev/null" >> return text

-- goal: lockFiles
-- skip: wasm32 board: it has no locks
-- stderr: cannot lock none/lock
lockFiles :: IO ()
lockFiles = do
  let lock = "a lock; $x"
  exclusiveIO lock (exclusiveIO lock (return ()) >> doesFileExist lock) >>= print
  attempt (exclusiveIO lock (ioError (IOError "inside") :: IO ()))
  doesFileExist lock >>= print
  exclusiveIO "none/lock" (putStrLn "runs all the same")
