-- build: together
import Attempt
import Data.Global
import Data.List
import Data.Time
import Debug.Profile
import ReadShowTerm
import System.Directory
import System.IO
import System.IO.BinaryFile

data Shape = Dot | Box Int Float | Shape :+: Shape | Named { name :: String } deriving Show

-- goal: folders
-- skip: board: it has no folders
folders :: IO ()
folders = do
  createDirectory "é d"
  writeFile "é d/a" "four"
  mapM (\exists -> mapM exists ["é d", "é d/a", "b"]) [doesFileExist, doesDirectoryExist]
    >>= print
  getFileSize "é d/a" >>= print
  changed <- clockTimeToInt <$> getModificationTime "é d/a"
  now <- clockTimeToInt <$> getClockTime
  print (abs (now - changed) < 600 && now > 1700000000)
  renameFile "é d/a" "é d/b" >> renameDirectory "é d" "d"
  getDirectoryContents "d" >>= print . sort
  removeFile "d/b" >> removeDirectory "d"
  doesDirectoryExist "d" >>= print

-- goal: currentFolder
-- skip: board: it has no folders
currentFolder :: IO ()
currentFolder = do
  createDirectory "inner" >> setCurrentDirectory "inner"
  getCurrentDirectory >>= \path -> print (any (`isSuffixOf` path) ["/inner", "\\inner"])
  writeFile "a" "" >> setCurrentDirectory ".."
  doesFileExist "inner/a" >>= print

-- goal: currentFolderHasOneName
-- skip: board: it has no folders
currentFolderHasOneName :: IO ()
currentFolderHasOneName = do
  start <- getCurrentDirectory
  mapM_ createDirectory ["a", "a/b"]
  let inside = map (\c -> if c == '\\' then '/' else c) . drop (length start)
      visit paths = do attempt (mapM_ setCurrentDirectory paths >> inside <$> getCurrentDirectory)
                       setCurrentDirectory start
  mapM_ visit [["a", ".."], ["a/"], ["./a//b/."], ["a/b", "../b", "."], [start ++ "/a/b/.."], ["b"]]

fails :: IO a -> IO Bool
fails action = (action >> return False) <|> return True

-- goal: pathsThatNameNothing
-- skip: board: it has no folders
pathsThatNameNothing :: IO ()
pathsThatNameNothing = do
  createDirectory "d" >> writeFile "f" "kept"
  sequence [exists path | exists <- [doesFileExist, doesDirectoryExist], path <- ["", "f/"]] >>= print
  sequence [fails (getDirectoryContents ""), fails (setCurrentDirectory ""), fails (openFile "" ReadMode)]
    >>= print
  attempt (removeFile "f/") >> attempt (renameDirectory "d" "f")
  readFile "f" >>= putStrLn

-- Each file is too long to be read at once.
-- goal: filesUnderLazyStrings
-- skip: board: it has no folders
filesUnderLazyStrings :: IO ()
filesUnderLazyStrings = do
  let while path change = do writeFile path (replicate 40000 'x')
                             text <- readFile path
                             result <- change
                             print (result, length text)
  createDirectory "d"
  while "d/a" (removeFile "d/a" >> doesFileExist "d/a")
  while "d/a" (writeFile "b" "new" >> renameFile "b" "d/a" >> readFile "d/a")
  while "d/a" (renameDirectory "d" "e")
  while "e/a" (removeFile "e/a" >> removeDirectory "e")

-- goal: writerOpenedFirst
writerOpenedFirst :: IO Int
writerOpenedFirst = do
  writeFile "long" (replicate 9000 'x')
  writer <- openFile "long" AppendMode
  text <- openFile "long" ReadMode >>= hGetContents
  hPutStr writer "more" >> hClose writer
  return (length text)

-- goal: failingCalls
-- skip: board: it has no folders
failingCalls :: IO ()
failingCalls = do
  createDirectory "d" >> writeFile "d/a" ""
  let namesPath action = (action >> return False) `catch` \problem -> case problem of
        IOError message -> return (any (`isInfixOf` message) [" d", " none"])
  mapM namesPath
    [ createDirectory "d", removeDirectory "d", removeFile "d"
    , removeFile "none", removeFile "d/a\0b", renameFile "none" "b"
    , renameDirectory "none" "b", setCurrentDirectory "none"
    , getFileSize "none" >> return (), getModificationTime "none" >> return ()
    , getDirectoryContents "d/a" >> return () ] >>= print . and
  doesFileExist "d/a" >>= print

moment :: Int -> ClockTime
moment seconds = addSeconds seconds (toClockTime (CalendarTime 1970 1 1 0 0 0 0))

-- goal: calendar
calendar :: IO ()
calendar = do
  mapM_ (print . toUTCTime . moment) [0, -1, 951782400, 4107542399]
  print (toClockTime (CalendarTime 2000 2 30 1 0 0 3600))
  let times = map moment [-10 ^ 11, -10 ^ 11 + 98765432 .. 10 ^ 11]
  print (map (toClockTime . toUTCTime) times == times)

-- goal: localTime
-- env: TZ=EET-2
-- skip: wasm32: it has no time zones
localTime :: IO ()
localTime = mapM_ (\seconds -> toCalendarTime (moment seconds) >>= print) [0, -1, -10 ^ 9]

-- goal: bytes
bytes :: IO ()
bytes = do
  output <- openBinaryFile "data" WriteMode
  mapM_ (hPutByte output) ([0xC3, 0xA9] ++ [0 .. 255])
  attempt (hPutByte output 256)
  hClose output
  input <- openBinaryFile "data" ReadMode
  mapM (const (hGetByte input)) [1 .. 258 :: Int] >>= print . (== [0xC3, 0xA9] ++ [0 .. 255])
  (hGetByte input >>= print) <|> putStrLn "at the end"

log' :: GlobalT [Int]
log' = globalT "Storage.log" [0]

-- goal: globals
globals :: IO ()
globals = do
  mapM_ (\n -> readGlobalT log' >>= writeGlobalT log' . (n :) >> garbageCollect) [1, 2]
  readGlobalT log' >>= print
  readGlobalT (globalT "Storage.other" 'a') >>= print

-- goal: counters
counters :: IO ()
counters = do
  before <- getProcessInfos
  garbageCollectorOff >> (return $!! [1 .. 1000 :: Int]) >> garbageCollectorOn >> garbageCollect
  after <- getProcessInfos
  print (map fst after)
  print [lookup info after > lookup info before | info <- [Heap, GarbageCollections]]

-- goal: terms
terms :: IO ()
terms = do
  let text = showTerm [(Box (-1) 2.5 :+: Dot, Named "a\"b", Just 'c')]
  putStrLn text
  print (readsUnqualifiedTerm ["Storage", "Prelude"] text
           :: [([(Shape, Shape, Maybe Char)], String)])
  print (readsUnqualifiedTerm ["Storage"] "Circle" :: [(Shape, String)])
