-- The externals of the package directory.
module Sprite.Externals.System.Directory
  ( prim_doesFileExist, prim_doesDirectoryExist, prim_fileSize, prim_getModificationTime
  , getCurrentDirectory, prim_setCurrentDirectory, prim_getDirectoryContents
  , prim_createDirectory, prim_removeDirectory, prim_renameDirectory
  , prim_removeFile, prim_renameFile
  ) where

import Sprite.Externals.Data.Time (ClockTime (..))

-- Links are followed. A file is whatever is not a folder.
prim_doesFileExist, prim_doesDirectoryExist :: FilePath -> IO Bool
prim_doesFileExist external
prim_doesDirectoryExist external

prim_fileSize :: FilePath -> IO Int
prim_fileSize external

prim_getModificationTime :: FilePath -> IO ClockTime
prim_getModificationTime path = CTime <$> modificationSeconds path

modificationSeconds :: FilePath -> IO Int
modificationSeconds external

getCurrentDirectory :: IO FilePath
getCurrentDirectory external

-- Not every system lists the folder itself and its parent.
prim_getDirectoryContents :: FilePath -> IO [FilePath]
prim_getDirectoryContents path = (own ++) . filter (`notElem` own) <$> entries path
  where own = [".", ".."]

entries :: FilePath -> IO [FilePath]
entries external

prim_setCurrentDirectory, prim_createDirectory, prim_removeDirectory :: FilePath -> IO ()
prim_setCurrentDirectory external
prim_createDirectory external
prim_removeDirectory external

prim_removeFile :: FilePath -> IO ()
prim_removeFile external

prim_renameFile, prim_renameDirectory :: FilePath -> FilePath -> IO ()
prim_renameFile old new = rename old new
prim_renameDirectory old new = rename old new

rename :: FilePath -> FilePath -> IO ()
rename external
