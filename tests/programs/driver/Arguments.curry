-- A program's arguments are its own, except between +RTS and -RTS.
import System.Environment (getArgs)

-- goal: arguments
-- args: one 'two words' +RTS --first 1 -RTS --help
arguments :: IO ()
arguments = getArgs >>= mapM_ putStrLn
