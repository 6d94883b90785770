-- A side of `&` that is preempted at the end of a slice gets its turn back. Each search fails, but
-- would have no end if one side kept the task. The sizes of slices put their ends in many places.

import Control.Search.SetFunctions

spin :: Int -> Bool
spin n = n < 0 || spin (n + 1)

failsLate :: Int -> Bool
failsLate n = if n == 0 then failed else failsLate (n - 1)

endlessChoice, endlessLoop, endlessBinder, twoLoops, halfBound :: Int -> Bool
endlessChoice n = (x > 0 &> anyOf [x ..] > 0) & (x =:= 1 &> failsLate n) where x free
endlessLoop n = (x > 0 &> spin x) & (x =:= 1 &> failsLate n) where x free
endlessBinder n = (x > 0 &> anyOf [x .. 20] < 0) & (x =:= 1 &> spin n) where x free
twoLoops n = (x > 0 &> spin x) & (x > 0 &> spin (x + 1)) & (x =:= 1 &> failsLate n) where x free
halfBound _ = (anyOfRest xs `seq` True) & (xs =:= [0])
 where
  xs free
  anyOfRest (y : ys) | y <= (0 :: Int) = anyOf ys

refuted :: Bool
refuted = anyOf [endlessChoice, endlessLoop, endlessBinder, twoLoops, halfBound] 1000

-- goal: main
-- args: +RTS --slice 1
-- goal: main
-- args: +RTS --slice 4
-- goal: main
-- args: +RTS --slice 12
-- goal: main
-- args: +RTS --slice 100
main :: Bool
main = refuted ? isEmpty (set0 refuted)
