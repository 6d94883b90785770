-- The externals of the package profiling.
module Sprite.Externals.Debug.Profile
  ( ProcessInfo, getProcessInfos, garbageCollect, garbageCollectorOff, garbageCollectorOn
  ) where

import System.CPUTime (getCPUTime, getElapsedTime)

-- What `getProcessInfos` measures.
data ProcessInfo = RunTime | ElapsedTime | Memory | Heap | GarbageCollections

-- `Heap` is all that has been allocated, so a difference is the same with the collector on as off.
-- `Memory` is the most that the heap has held.
getProcessInfos :: IO [(ProcessInfo, Int)]
getProcessInfos = zip [RunTime, ElapsedTime, Memory, Heap, GarbageCollections]
  <$> sequence [getCPUTime, getElapsedTime, peakBytes, allocatedBytes, collections]

-- The collector runs at the next poll, and a loop has one.
garbageCollect :: IO ()
garbageCollect = collections >>= \before -> requestCollection >> awaitMoreThan before
  where awaitMoreThan before = collections >>= \count ->
          if count > before then return () else awaitMoreThan before

-- Does nothing: the collector is always on.
garbageCollectorOff :: IO ()
garbageCollectorOff = return ()

-- Does nothing: the collector is always on.
garbageCollectorOn :: IO ()
garbageCollectorOn = return ()

peakBytes, allocatedBytes, collections :: IO Int
peakBytes external
allocatedBytes external
collections external

requestCollection :: IO ()
requestCollection external
