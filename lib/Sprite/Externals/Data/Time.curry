-- The externals of the package time. The calendar is the Gregorian one, for all years.
module Sprite.Externals.Data.Time
  ( ClockTime (..), CalendarTime (..)
  , getClockTime, prim_toCalendarTime, prim_toUTCTime, prim_toClockTime
  ) where

-- A moment.
data ClockTime
  = CTime Int -- the seconds since 1970 began in UTC

-- A moment in some time zone: the year, month, day, hour, minute and second.
data CalendarTime
  = CalendarTime Int Int Int Int Int Int Int -- the last is the zone's seconds ahead of UTC

-- The present moment.
getClockTime :: IO ClockTime
getClockTime = CTime <$> now

-- A moment in the local time zone.
prim_toCalendarTime :: ClockTime -> IO CalendarTime
prim_toCalendarTime (CTime seconds) = (`inZone` seconds) <$> zoneAt seconds

-- A moment in UTC.
prim_toUTCTime :: ClockTime -> CalendarTime
prim_toUTCTime (CTime seconds) = inZone 0 seconds

-- A field out of its range carries over.
prim_toClockTime :: CalendarTime -> ClockTime
prim_toClockTime (CalendarTime year month day hour minute second zone) =
    CTime (((days * 24 + hour) * 60 + minute) * 60 + second - zone)
  where days = firstDayOf (year * 12 + month - 1) + day - 1

inZone :: Int -> Int -> CalendarTime
inZone zone seconds =
    CalendarTime (month `div` 12) (month `mod` 12 + 1) (days - firstDayOf month + 1)
                 (ofDay `div` 3600) (ofDay `div` 60 `mod` 60) (ofDay `mod` 60) zone
  where
    (days, ofDay) = (seconds + zone) `divMod` 86400
    -- 4,800 months have 146,097 days, which gives the month but for one.
    month = until (\m -> firstDayOf m <= days) (\m -> m - 1) (1970 * 12 + days * 4800 `div` 146097 + 1)

-- The days from the start of 1970 to that of a month, January of the year 0 being month 0.
firstDayOf :: Int -> Int
firstDayOf month = daysBefore month - daysBefore (1970 * 12)
  where
    -- With years that start in March, a leap day is the last of its year.
    daysBefore m = let (year, sinceMarch) = (m - 2) `divMod` 12
                   in year * 365 + year `div` 4 - year `div` 100 + year `div` 400
                        + [0, 31, 61, 92, 122, 153, 184, 214, 245, 275, 306, 337] !! sinceMarch

now :: IO Int
now external

zoneAt :: Int -> IO Int
zoneAt external
