-- Which Curry system this is.
module Curry.Compiler.Distribution
  ( curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion
  , curryCompilerRevisionVersion, curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion
  , baseVersion, installDir
  ) where

-- The name that Curry's tools know this compiler by.
curryCompiler :: String
curryCompiler = "sprite"

-- The first number of the compiler's version.
curryCompilerMajorVersion :: Int
curryCompilerMajorVersion = 0

-- The second number of the compiler's version.
curryCompilerMinorVersion :: Int
curryCompilerMinorVersion = 1

-- The third number of the compiler's version.
curryCompilerRevisionVersion :: Int
curryCompilerRevisionVersion = 0

-- The language that programs are compiled to, which is C11.
curryRuntime :: String
curryRuntime = "c"

-- The version of that language.
curryRuntimeMajorVersion :: Int
curryRuntimeMajorVersion = 11

-- Always 0, since C's versions have one number.
curryRuntimeMinorVersion :: Int
curryRuntimeMinorVersion = 0

-- The version of Curry's base library whose interface this library has.
baseVersion :: String
baseVersion = "3.4.0"

-- The folder with this system's commands in `bin`, and the library's sources in `lib`.
installDir :: String
installDir = prim_installDir

prim_installDir :: String
prim_installDir external
