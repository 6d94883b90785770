-- build: together
-- skip: wasm32 windows board: it has no sockets
-- env: SPRITE_LISTEN_ADDRESS=127.0.0.1
import Attempt
import Network.Socket
import System.IO

-- goal: conversation
conversation :: IO ()
conversation = do
  (port, socket) <- listenOnFresh
  client <- connectToSocket "127.0.0.1" port
  (address, server) <- accept socket
  putStrLn address
  hWaitForInput server 0 >>= print
  hPutStrLn client "ping" >> hFlush client
  hGetLine server >>= putStrLn
  hPutStr server "pong\nand the rest" >> hClose server
  hGetLine client >>= putStrLn
  hGetContents client >>= putStrLn
  close socket

-- goal: waiting
waiting :: IO ()
waiting = do
  (port, socket) <- listenOnFresh
  attempt (fmap fst <$> waitForSocketAccept socket 10)
  _ <- connectToSocket "127.0.0.1" port
  attempt (fmap fst <$> waitForSocketAccept socket (-1))

-- goal: errors
errors :: IO ()
errors = do
  (port, socket) <- listenOnFresh
  let succeeds action = (action >> return True) <|> return False
  attempt (succeeds (listenOn port))
  close socket
  attempt (succeeds (accept socket))
  attempt (succeeds (connectToSocket "127.0.0.1" port))
  attempt (succeeds (listenOn port))
  attempt (listenOn 65536 >> return ())
