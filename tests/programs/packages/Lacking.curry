-- Where the target has no processes or sockets, the error names the operation.
-- flags: --cflags=-DSP_PLAIN_OS
-- skip: wasm32: the plain system cannot go to the current folder of WASI
-- skip: windows: the plain system ends its lines as Windows does
import Attempt
import Network.Socket
import System.IOExts
import System.Process

main :: IO ()
main = do
  attempt (system "true")
  attempt (evalCmd "true" [] "")
  attempt (fst <$> listenOnFresh)
