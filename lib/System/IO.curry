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
data Handle = Handle Int
  deriving Eq

data IOMode = ReadMode | WriteMode | AppendMode

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd

stdin, stdout, stderr :: Handle
stdin = Handle 0
stdout = Handle 1
stderr = Handle 2

openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = Handle <$> prim_open path mode

-- Closes the file however the action ends.
withFile :: FilePath -> IOMode -> (Handle -> IO a) -> IO a
withFile path mode action = do
  handle <- openFile path mode
  result <- action handle `catch` \e -> (hClose handle <|> return ()) >> ioError e
  hClose handle
  return result

-- Closing a handle again does nothing.
hClose :: Handle -> IO ()
hClose (Handle file) = prim_close file

hFlush :: Handle -> IO ()
hFlush (Handle file) = prim_flush file

-- The offset is in bytes.
hSeek :: Handle -> SeekMode -> Int -> IO ()
hSeek (Handle file) mode offset = prim_seek file mode offset

hGetChar :: Handle -> IO Char
hGetChar (Handle file) = prim_readChar file

-- A line without its newline, which the last line may lack.
hGetLine :: Handle -> IO String
hGetLine (Handle file) = prim_readLine file

-- The rest of the input, read as the string is needed. The handle counts as closed from now on.
-- Neither closing it nor writing to its file changes the string. A pipe or a socket, other than
-- standard input, is read to its end at once.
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

getContents :: IO String
getContents = hGetContents stdin

hIsEOF :: Handle -> IO Bool
hIsEOF (Handle file) = prim_isAtEnd file

isEOF :: IO Bool
isEOF = hIsEOF stdin

-- Whether reading would not wait, as at the end of a file.
hReady :: Handle -> IO Bool
hReady handle = hWaitForInput handle 0

hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput handle milliseconds = (== 0) <$> hWaitForInputs [handle] milliseconds

-- The index of a handle that is ready, or -1 when the time is up. A negative time is no limit.
hWaitForInputs :: [Handle] -> Int -> IO Int
hWaitForInputs handles milliseconds =
  prim_waitForInput [file | Handle file <- handles] (max (-1) (min 0x7FFFFFFF milliseconds))

hPutChar :: Handle -> Char -> IO ()
hPutChar handle c = hPutStr handle [c]

hPutStr, hPutStrLn :: Handle -> String -> IO ()
hPutStr (Handle file) text = writeThen file text (endCall file)
hPutStrLn (Handle file) text = writeThen file text (prim_write file '\n' >> endCall file)

writeThen :: Int -> String -> IO () -> IO ()
writeThen _    []           next = next
writeThen file text@(c : _) next =
  prim_writeCells file c text >>= \(_ : rest) -> writeThen file rest next

-- Standard error is buffered only within a call.
endCall :: Int -> IO ()
endCall file = if Handle file == stderr then prim_flush file else return ()

hPrint :: Show a => Handle -> a -> IO ()
hPrint handle x = hPutStrLn handle (show x)

hIsReadable, hIsWritable, hIsTerminalDevice :: Handle -> IO Bool
hIsReadable (Handle file) = prim_isReadable file
hIsWritable (Handle file) = prim_isWritable file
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
