-- Which Curry system this is.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion
  , curryCompilerRevisionVersion, curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion
  , baseVersion, installDir
  ) where

curryCompiler :: String
curryCompiler = "sprite"

curryCompilerMajorVersion, curryCompilerMinorVersion, curryCompilerRevisionVersion :: Int
curryCompilerMajorVersion = 0
curryCompilerMinorVersion = 1
curryCompilerRevisionVersion = 0

-- Programs are compiled to C11.
curryRuntime :: String
curryRuntime = "c"

curryRuntimeMajorVersion, curryRuntimeMinorVersion :: Int
curryRuntimeMajorVersion = 11
curryRuntimeMinorVersion = 0

-- The version of Curry's base library whose interface this library has.
baseVersion :: String
baseVersion = "3.4.0"

-- The folder with this system's commands in `bin`, and the library's sources in `lib`.
installDir :: String
installDir = prim_installDir

prim_installDir :: String
prim_installDir external
