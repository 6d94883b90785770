-- The externals of the package directory.
module Sprite.Externals.System.Directory
  ( prim_doesFileExist, prim_doesDirectoryExist, prim_fileSize, prim_getModificationTime
  , getCurrentDirectory, prim_setCurrentDirectory, prim_getDirectoryContents
  , prim_createDirectory, prim_removeDirectory, prim_renameDirectory
  , prim_removeFile, prim_renameFile
  ) where

import Sprite.Externals.Data.Time (ClockTime (..))

-- Whether there is something that is no folder. Links are followed.
prim_doesFileExist :: FilePath -> IO Bool
prim_doesFileExist external

-- Whether there is a folder. Links are followed.
prim_doesDirectoryExist :: FilePath -> IO Bool
prim_doesDirectoryExist external

-- The size in bytes.
prim_fileSize :: FilePath -> IO Int
prim_fileSize external

-- When it was last written.
prim_getModificationTime :: FilePath -> IO ClockTime
prim_getModificationTime path = CTime <$> modificationSeconds path

modificationSeconds :: FilePath -> IO Int
modificationSeconds external

-- The folder from which relative paths start.
getCurrentDirectory :: IO FilePath
getCurrentDirectory external

-- Not every system lists the folder itself and its parent.
prim_getDirectoryContents :: FilePath -> IO [FilePath]
prim_getDirectoryContents path = (own ++) . filter (`notElem` own) <$> entries path
  where own = [".", ".."]

entries :: FilePath -> IO [FilePath]
entries external

-- Changes the folder from which relative paths start.
prim_setCurrentDirectory :: FilePath -> IO ()
prim_setCurrentDirectory external

-- Makes a folder, inside one that exists.
prim_createDirectory :: FilePath -> IO ()
prim_createDirectory external

-- Removes an empty folder.
prim_removeDirectory :: FilePath -> IO ()
prim_removeDirectory external

-- Removes a file.
prim_removeFile :: FilePath -> IO ()
prim_removeFile external

-- Moves a file from the first path to the second.
prim_renameFile :: FilePath -> FilePath -> IO ()
prim_renameFile old new = rename old new

-- Moves a folder from the first path to the second.
prim_renameDirectory :: FilePath -> FilePath -> IO ()
prim_renameDirectory old new = rename old new

rename :: FilePath -> FilePath -> IO ()
rename external
