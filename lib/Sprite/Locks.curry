-- Lock files, for the packages io-extra and global.
module Sprite.Locks (withLockFile) where

import System.IO (hPrint, stderr)

-- Runs an action while no other process holds the lock. Calls may be nested, for one file too.
-- Where the file cannot be made, as in a folder that is only for reading, the packages complain and
-- run the action all the same. So does this.
withLockFile :: FilePath -> IO a -> IO a
withLockFile path action = do
  isHeld <- (acquire path >> return True) `catch` \problem -> hPrint stderr problem >> return False
  let leave = if isHeld then releaseLatest else return ()
  result <- action `catch` \problem -> leave >> ioError problem
  leave
  return result

acquire :: FilePath -> IO ()
acquire external

releaseLatest :: IO ()
releaseLatest external
