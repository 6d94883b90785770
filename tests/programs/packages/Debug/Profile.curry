-- Stands in for the package profiling, which exports these externals as they are.
module Debug.Profile where

data ProcessInfo = RunTime | ElapsedTime | Memory | Code | Stack | Heap | Choices
                 | GarbageCollections
  deriving (Eq, Show)

getProcessInfos :: IO [(ProcessInfo, Int)]
getProcessInfos external

garbageCollect :: IO ()
garbageCollect external

garbageCollectorOff :: IO ()
garbageCollectorOff external

garbageCollectorOn :: IO ()
garbageCollectorOn external
