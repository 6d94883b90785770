-- A string is written exactly as far as it is evaluated, be that before or during the write.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import System.IO
import System.IO.Unsafe (unsafePerformIO)

attempt :: IO () -> IO ()
attempt action = action `catch` \problem -> putStrLn (case problem of
  NondetError _ -> "<choice>"
  FailError _   -> "<failure>"
  _             -> "<" ++ show problem ++ ">")

-- The same string, with its first cells evaluated.
early :: Int -> String -> String
early count text = length (take count text) `seq` text

-- goal: interruptions
interruptions :: IO ()
interruptions = mapM_ (\text -> mapM_ (\count -> attempt (putStrLn (early count (text ())))) [0, 3])
  [ \_ -> "abc" ++ error "spine"
  , \_ -> ['a', 'b', error "character", 'd']
  , \_ -> "abc" ++ failed
  , \_ -> ['a', 'b', failed, 'd']
  , \_ -> "abc" ++ ("d" ? "e")
  , \_ -> ['a', 'b', 'c' ? 'd', 'e']
  , \_ -> "abc" ++ (failed ? "def")
  , \_ -> let c, rest free in (c : rest) =:= "cde" &> 'a' : 'b' : c : rest
  , \_ -> "abc" ++ unsafePerformIO (putStr "-" >> return "def") ]

-- goal: partialFile
partialFile :: IO ()
partialFile = do
  attempt (writeFile "file" (early 3 ("abc" ++ error "stop")))
  appendFile "file" "def"
  readFile "file" >>= putStrLn

-- goal: severalHandles
severalHandles :: IO ()
severalHandles = do
  one <- openFile "one" WriteMode
  two <- openFile "two" WriteMode
  mapM_ (\text -> hPutStr one text >> hPutStrLn two text >> putStr text) ["ab", "", "cd"]
  hClose two
  hPutStr one "ef"
  hClose one
  attempt (hPutStr one "gh")
  hPutStr one ""
  mapM readFile ["one", "two"] >>= print

-- goal: closedOutput
-- status: 1
-- stderr: closed handle
closedOutput :: IO ()
closedOutput = putStrLn "kept" >> hClose stdout >> putStr "lost"

-- Characters of each size in UTF-8 fall on every side of the ends of buffers.
-- goal: wideCharacters
wideCharacters :: IO ()
wideCharacters = mapM roundTrip [0 .. 10] >>= print . and
  where
    roundTrip offset = do
      let line = replicate offset ' ' ++ concat (replicate 1700 "a\233\8364\128512\56575")
      writeFile "file" (line ++ "\n\n")
      appendFile "file" line
      whole <- readFile "file"
      three <- withFile "file" ReadMode (\handle -> mapM hGetLine [handle, handle, handle])
      return (whole == line ++ "\n\n" ++ line && three == [line, "", line])
