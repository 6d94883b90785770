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
  prim_createDirectory "é d"
  writeFile "é d/a" "four"
  mapM (\exists -> mapM exists ["é d", "é d/a", "b"]) [prim_doesFileExist, prim_doesDirectoryExist]
    >>= print
  prim_fileSize "é d/a" >>= print
  CTime changed <- prim_getModificationTime "é d/a"
  CTime now <- getClockTime
  print (abs (now - changed) < 600 && now > 1700000000)
  prim_renameFile "é d/a" "é d/b" >> prim_renameDirectory "é d" "d"
  prim_getDirectoryContents "d" >>= print . sort
  prim_removeFile "d/b" >> prim_removeDirectory "d"
  prim_doesDirectoryExist "d" >>= print

-- goal: currentFolder
-- skip: board: it has no folders
currentFolder :: IO ()
currentFolder = do
  prim_createDirectory "inner" >> prim_setCurrentDirectory "inner"
  getCurrentDirectory >>= \path -> print (any (`isSuffixOf` path) ["/inner", "\\inner"])
  writeFile "a" "" >> prim_setCurrentDirectory ".."
  prim_doesFileExist "inner/a" >>= print

-- goal: failingCalls
-- skip: board: it has no folders
failingCalls :: IO ()
failingCalls = do
  prim_createDirectory "d" >> writeFile "d/a" ""
  let fails action = (action >> return False) `catch` \problem -> case problem of
        IOError message -> return (any (`isInfixOf` message) [" d", " none"])
  mapM fails
    [ prim_createDirectory "d", prim_removeDirectory "d", prim_removeFile "d"
    , prim_removeFile "none", prim_removeFile "d/a\0b", prim_renameFile "none" "b"
    , prim_renameDirectory "none" "b", prim_setCurrentDirectory "none"
    , prim_fileSize "none" >> return (), prim_getModificationTime "none" >> return ()
    , prim_getDirectoryContents "d/a" >> return () ] >>= print . and
  prim_doesFileExist "d/a" >>= print

-- goal: calendar
calendar :: IO ()
calendar = do
  mapM_ (print . prim_toUTCTime . CTime) [0, -1, 951782400, 4107542399]
  print (prim_toClockTime (CalendarTime 2000 2 30 1 0 0 3600))
  let times = map CTime [-10 ^ 11, -10 ^ 11 + 98765432 .. 10 ^ 11]
  print (map (prim_toClockTime . prim_toUTCTime) times == times)

-- goal: localTime
-- env: TZ=EET-2
-- skip: wasm32: it has no time zones
localTime :: IO ()
localTime = prim_toCalendarTime (CTime 0) >>= print

-- goal: bytes
bytes :: IO ()
bytes = do
  output <- prim_openBinaryFile "data" WriteMode
  mapM_ (prim_hPutByte output) ([0xC3, 0xA9] ++ [0 .. 255])
  attempt (prim_hPutByte output 256)
  hClose output
  input <- prim_openBinaryFile "data" ReadMode
  mapM (const (prim_hGetByte input)) [1 .. 258 :: Int] >>= print . (== [0xC3, 0xA9] ++ [0 .. 255])
  (prim_hGetByte input >>= print) <|> putStrLn "at the end"

log' :: GlobalT [Int]
log' = prim_globalT "Storage.log" [0]

-- goal: globals
globals :: IO ()
globals = do
  mapM_ (\n -> prim_readGlobalT log' >>= prim_writeGlobalT log' . (n :) >> garbageCollect) [1, 2]
  prim_readGlobalT log' >>= print
  prim_readGlobalT (prim_globalT "Storage.other" 'a') >>= print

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
  let text = prim_showTerm [(Box (-1) 2.5 :+: Dot, Named "a\"b", Just 'c')]
  putStrLn text
  print (prim_readsUnqualifiedTerm ["Storage", "Prelude"] text
           :: [([(Shape, Shape, Maybe Char)], String)])
  print (prim_readsUnqualifiedTerm ["Storage"] "Circle" :: [(Shape, String)])
