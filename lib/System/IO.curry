-- Files and the standard streams, through handles. Text is UTF-8. Every failure is an IOError.
module System.IO
  ( Handle, IOMode (..), SeekMode (..), stdin, stdout, stderr
  , openFile, withFile, hClose, hFlush, hSeek
  , hGetChar, hGetLine, hGetContents, getContents, hIsEOF, isEOF
  , hReady, hWaitForInput, hWaitForInputs
  , hPutChar, hPutStr, hPutStrLn, hPrint
  , hIsReadable, hIsWritable, hIsTerminalDevice
  ) where

-- The number is that of IO/handles.h, which also knows the order of the modes.

-- An open file or stream, with its position and its buffer.
data Handle = Handle Int
  deriving Eq

-- What a file is opened for.
data IOMode
  = ReadMode   -- reading; the file must exist
  | WriteMode  -- writing; the file is emptied, or created
  | AppendMode -- writing after what the file holds; it is created if there is none

-- From where `hSeek` counts.
data SeekMode
  = AbsoluteSeek -- the start of the file
  | RelativeSeek -- the handle's position
  | SeekFromEnd  -- the end of the file, so an offset inside it is negative

-- Standard input.
stdin :: Handle
stdin = Handle 0

-- Standard output. It is flushed before the program waits for input or writes to standard error.
stdout :: Handle
stdout = Handle 1

-- Standard error. What a call writes there appears at once.
stderr :: Handle
stderr = Handle 2

-- Opens a file. `hClose` closes it, and `withFile` does both.
openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = Handle <$> prim_open path mode

-- Opens a file for an action, and closes it however the action ends.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode action = do
  handle <- openFile path mode
  result <- action handle `catch` \e -> (hClose handle <|> return ()) >> ioError e
  hClose handle
  return result

-- Writes what is buffered, and closes the handle. Closing it again does nothing.
hClose :: Handle -> IO ()
hClose (Handle file) = prim_close file

-- Writes what is buffered, now.
hFlush :: Handle -> IO ()
hFlush (Handle file) = prim_flush file

-- Moves to a position in the file. The offset is in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek (Handle file) mode offset = prim_seek file mode offset

-- Reads a character. At the end of the input it raises an error.
hGetChar :: Handle -> IO Char
hGetChar (Handle file) = prim_readChar file

-- Reads a line, without its newline, which the last line may lack. At the end of the input it
-- raises an error.
hGetLine :: Handle -> IO String
hGetLine (Handle file) = prim_readLine file

-- The rest of the input, read as the string is needed. The handle counts as closed from now on.
-- Neither closing it, nor writing to its file, nor a child process changes the string. A pipe or a
-- socket, other than standard input, is read to its end at once.
hGetContents :: Handle -> IO String
hGetContents (Handle file) = stream <$> prim_beginContents file

-- The rest of an input.
external data Contents

stream :: Contents -> String
stream contents = case prim_firstChunk contents of
  (reversed, rest) -> reverseOnto reversed (maybe [] stream rest)

reverseOnto :: String -> String -> String
reverseOnto []       done = done
reverseOnto (c : cs) done = reverseOnto cs (c : done)

-- The rest of standard input, read as the string is needed.
getContents :: IO String
getContents = hGetContents stdin

-- Whether nothing is left to read. It may wait for input to find out.
hIsEOF :: Handle -> IO Bool
hIsEOF (Handle file) = prim_isAtEnd file

-- Whether nothing is left of standard input. It may wait for input to find out.
isEOF :: IO Bool
isEOF = hIsEOF stdin

-- Whether reading would not wait, as at the end of a file.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

-- Waits for input for at most that many milliseconds, and says whether reading would now not wait.
-- A negative time is no limit.
hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle milliseconds = (== 0) <$> hWaitForInputs [handle] milliseconds

-- As `hWaitForInput`, for any of several handles. It gives the index of one that is ready, or -1
-- when the time is up.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs handles milliseconds =
  prim_waitForInput [file | Handle file <- handles] (max (-1) (min 0x7FFFFFFF milliseconds))

-- Writes a character.
hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

-- Writes a text, as it is evaluated.
hPutStr :: Handle -> String -> IO ()
hPutStr (Handle file) text = writeThen file text (endCall file)

-- Writes a text and a line end.
hPutStrLn :: Handle -> String -> IO ()
hPutStrLn (Handle file) text = writeThen file text (prim_write file '\n' >> endCall file)

writeThen :: Int -> String -> IO () -> IO ()
writeThen _    []           next = next
writeThen file text@(c : _) next =
  prim_writeCells file c text >>= \(_ : rest) -> writeThen file rest next

-- Standard error is buffered only within a call.
endCall :: Int -> IO ()
endCall file = if Handle file == stderr then prim_flush file else return ()

-- Writes a value as `show` does, and a line end.
hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

-- Whether the handle is open for reading.
hIsReadable :: Handle -> IO Bool
hIsReadable (Handle file) = prim_isReadable file

-- Whether the handle is open for writing.
hIsWritable :: Handle -> IO Bool
hIsWritable (Handle file) = prim_isWritable file

-- Whether the handle is a terminal, and no file or pipe.
hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice (Handle file) = prim_isTerminal file

prim_open :: FilePath -> IOMode -> IO Int
prim_open external

prim_close, prim_flush :: Int -> IO ()
prim_close external
prim_flush external

prim_seek :: Int -> SeekMode -> Int -> IO ()
prim_seek external

prim_readChar :: Int -> IO Char
prim_readChar external

prim_readLine :: Int -> IO String
prim_readLine external

prim_beginContents :: Int -> IO Contents
prim_beginContents external

-- Some characters in reverse, and what comes after them.
prim_firstChunk :: Contents -> (String, Maybe Contents)
prim_firstChunk external

prim_waitForInput :: [Int] -> Int -> IO Int
prim_waitForInput external

prim_write :: Int -> Char -> IO ()
prim_write external

-- As in the Prelude.
prim_writeCells :: Int -> Char -> String -> IO String
prim_writeCells external

prim_isAtEnd, prim_isReadable, prim_isWritable, prim_isTerminal :: Int -> IO Bool
prim_isAtEnd external
prim_isReadable external
prim_isWritable external
prim_isTerminal external
