-- A program so small that it is one unit, with externals whose C has inline functions of its own.
-- skip: wasm32 board: it has no processes
import System.Process

main :: IO Int
main = system "exit 4"
