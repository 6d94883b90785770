-- The externals that the package time declares.
module Data.Time where

data ClockTime = CTime Int deriving (Eq, Ord, Show)

data CalendarTime = CalendarTime Int Int Int Int Int Int Int deriving Show

getClockTime :: IO ClockTime
getClockTime external

prim_toCalendarTime :: ClockTime -> IO CalendarTime
prim_toCalendarTime external

prim_toUTCTime :: ClockTime -> CalendarTime
prim_toUTCTime external

prim_toClockTime :: CalendarTime -> ClockTime
prim_toClockTime external
