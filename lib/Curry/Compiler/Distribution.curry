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

-- Empty: a compiled program depends on no installation.
installDir :: String
installDir = ""
