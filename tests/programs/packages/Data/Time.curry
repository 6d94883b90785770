-- Stands in for the package time.
module Data.Time
  ( ClockTime, CalendarTime (..), getClockTime, toUTCTime, toClockTime, toCalendarTime
  , clockTimeToInt, addSeconds
  ) where

data ClockTime = CTime Int deriving (Eq, Ord, Show)

data CalendarTime = CalendarTime Int Int Int Int Int Int Int deriving Show

toCalendarTime :: ClockTime -> IO CalendarTime
toCalendarTime = (prim_toCalendarTime $##)

toUTCTime :: ClockTime -> CalendarTime
toUTCTime = (prim_toUTCTime $##)

toClockTime :: CalendarTime -> ClockTime
toClockTime = (prim_toClockTime $##)

clockTimeToInt :: ClockTime -> Int
clockTimeToInt (CTime seconds) = seconds

addSeconds :: Int -> ClockTime -> ClockTime
addSeconds more = CTime . (+ more) . clockTimeToInt

getClockTime :: IO ClockTime
getClockTime external

prim_toCalendarTime :: ClockTime -> IO CalendarTime
prim_toCalendarTime external

prim_toUTCTime :: ClockTime -> CalendarTime
prim_toUTCTime external

prim_toClockTime :: CalendarTime -> ClockTime
prim_toClockTime external
