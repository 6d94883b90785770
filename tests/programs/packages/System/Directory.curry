-- Stands in for the package directory.
module System.Directory
  ( doesFileExist, doesDirectoryExist, getFileSize, getModificationTime, getCurrentDirectory
  , setCurrentDirectory, getDirectoryContents, createDirectory, removeDirectory, renameDirectory
  , removeFile, renameFile
  ) where

import Data.Time

doesFileExist :: FilePath -> IO Bool
doesFileExist = (prim_doesFileExist $##)

doesDirectoryExist :: FilePath -> IO Bool
doesDirectoryExist = (prim_doesDirectoryExist $##)

getFileSize :: FilePath -> IO Int
getFileSize = (prim_fileSize $##)

getModificationTime :: FilePath -> IO ClockTime
getModificationTime = (prim_getModificationTime $##)

setCurrentDirectory :: FilePath -> IO ()
setCurrentDirectory = (prim_setCurrentDirectory $##)

getDirectoryContents :: FilePath -> IO [FilePath]
getDirectoryContents = (prim_getDirectoryContents $##)

createDirectory :: FilePath -> IO ()
createDirectory = (prim_createDirectory $##)

removeDirectory :: FilePath -> IO ()
removeDirectory = (prim_removeDirectory $##)

renameDirectory :: FilePath -> FilePath -> IO ()
renameDirectory x y = (prim_renameDirectory $## x) $## y

removeFile :: FilePath -> IO ()
removeFile = (prim_removeFile $##)

renameFile :: FilePath -> FilePath -> IO ()
renameFile x y = (prim_renameFile $## x) $## y

prim_doesFileExist :: FilePath -> IO Bool
prim_doesFileExist external

prim_doesDirectoryExist :: FilePath -> IO Bool
prim_doesDirectoryExist external

prim_fileSize :: FilePath -> IO Int
prim_fileSize external

prim_getModificationTime :: FilePath -> IO ClockTime
prim_getModificationTime external

getCurrentDirectory :: IO FilePath
getCurrentDirectory external

prim_setCurrentDirectory :: FilePath -> IO ()
prim_setCurrentDirectory external

prim_getDirectoryContents :: FilePath -> IO [FilePath]
prim_getDirectoryContents external

prim_createDirectory :: FilePath -> IO ()
prim_createDirectory external

prim_removeDirectory :: FilePath -> IO ()
prim_removeDirectory external

prim_renameDirectory :: FilePath -> FilePath -> IO ()
prim_renameDirectory external

prim_removeFile :: FilePath -> IO ()
prim_removeFile external

prim_renameFile :: FilePath -> FilePath -> IO ()
prim_renameFile external
