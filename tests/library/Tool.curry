-- The program that tests/library.rs drives through pipes and limits.
module Tool where

import Control.Monad (forever, replicateM_)
import Data.Char (toUpper)
import System.Environment (getArgs)
import System.IO

main :: IO ()
main = getArgs >>= \arguments -> case arguments of
  ["shout"]          -> getContents >>= putStr . unlines . map (map toUpper) . lines
  ["copy", from, to] -> readFile from >>= writeFile to
  ["save", file]     -> getContents >>= writeFile file
  ["peek", file]     -> replicateM_ 100 (readFile file >>= putChar . head)
  ["unclosed", file] -> openFile file WriteMode >>= \h -> hPutStr h (replicate 2000 'x')
  ["yes"]            -> forever (putStrLn "y") `catch` \_ -> hPutStrLn stderr "caught"
  ["cycle"]          -> let s = 'y' : '\n' : s in putStr s `catch` \_ -> hPutStrLn stderr "caught"
  ["endless"]        -> putStr (unlines (map show [1 :: Int ..])) `catch` \_ -> return ()
  ["stall", pipe]    -> putStr "one\ntwo\nthree" >> readFile pipe >>= putStrLn
  ["mix"]            -> putStr "aa" >> hPutStr stderr "bb" >> putStr "cc" >> hPutChar stderr 'd'
  ["ready"]          -> liftM2 (,) (hReady stdin) (hWaitForInputs [stdin] 10) >>= print
  _                  -> fail "unknown command"
