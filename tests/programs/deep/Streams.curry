-- Recursion is bounded only by memory, and a stream takes none, in a program that makes no choice.
-- The first argument is the size. Emulators and the stress build take the smaller.
-- build: together
{-# OPTIONS_FRONTEND -Wnone #-}
import Data.IORef
import Data.List (isSuffixOf)
import Size (size)

-- goal: deepRecursion
-- args: 10000000
-- skip: emulated stress -O0: too long a run
-- goal: deepRecursion
-- args: 300000
deepRecursion :: Int
deepRecursion = foldr (\x rest -> x - negate rest) 0 [1 .. size]

-- goal: chainOfThunks
-- args: 300000
chainOfThunks :: Int
chainOfThunks = fst (iterate (\ ~(a, b) -> (a + 1, b)) (0, ()) !! size)

-- Each second half ends in the next, so the frames store nothing when the stack unwinds.
-- goal: chainOfSelections
-- args: 300000
chainOfSelections :: (Int, [Int])
chainOfSelections = let (front, back) = break (== size) [1 .. size] in (length front, back)

-- goal: walk
-- args: 100000000 +RTS --max-heap 64M
-- skip: emulated stress -O0: too long a run
-- goal: walk
-- args: 100000 +RTS --max-heap 1M
walk :: Int
walk = [1 ..] !! size

-- goal: pipeline
-- args: 100000 +RTS --max-heap 1M
pipeline :: Int
pipeline = length (filter even (map (+ 1) (takeWhile (<= size) [1 ..])))

-- goal: longSkip
-- args: 100000 +RTS --max-heap 1M
longSkip :: Int
longSkip = head (filter (> size) [1 ..]) `max` head (dropWhile (< size) [1 ..])

-- goal: actionLoop
-- args: 50000000 +RTS --max-heap 64M
-- skip: emulated stress -O0: too long a run
-- goal: actionLoop
-- args: 100000 +RTS --max-heap 1M
actionLoop :: IO Int
actionLoop = newIORef 0 >>= go size
  where go :: Int -> IORef Int -> IO Int
        go n counter | n == 0    = readIORef counter
                     | otherwise = do count <- readIORef counter
                                      writeIORef counter $! count + 1
                                      go (n - 1) counter

-- goal: actionForEach
-- args: 100000 +RTS --max-heap 1M
actionForEach :: IO ()
actionForEach = mapM_ (\n -> if n == size then print n else return ()) [1 .. size]

-- goal: streamInsideCatch
-- args: 100000 +RTS --max-heap 1M
streamInsideCatch :: IO ()
streamInsideCatch = actionForEach `catch` print

-- goal: catchInLoop
-- args: 100000 +RTS --max-heap 1M
catchInLoop :: IO ()
catchInLoop = mapM_ (\n -> (if even n then error "even" else return ()) `catch` \_ -> return ())
                    [1 .. size]

-- goal: nestedCatches
-- args: 20000
-- skip: stress: each raise evaluates its whole text, which takes too long in slices of one step
-- goal: nestedCatches
-- args: 500
nestedCatches :: IO Int
nestedCatches = nest size `catch` \(UserError text) -> return (length text)
  where nest :: Int -> IO Int
        nest n | n == 0    = error ""
               | otherwise = nest (n - 1) `catch` \(UserError text) ->
                               if n < size then ioError (UserError ('x' : text)) else return n

-- goal: streamToFile
-- args: 100000 +RTS --max-heap 1M
streamToFile :: IO Int
streamToFile = writeFile "long.txt" (replicate size 'x') >> return 1

-- goal: suffixOfStream
-- args: 100000 +RTS --max-heap 1M
suffixOfStream :: Bool
suffixOfStream = [size - 1, size] `isSuffixOf` [1 .. size]
