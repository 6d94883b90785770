-- A database: joins a table of flights with itself, and counts the round trips of fourteen legs that
-- stay within a budget and never fly the same airline twice in a row.
module Flights where

import Control.Search.SetFunctions

data City    = Oslo | Riga | Kyiv | Rome | Bern | Wien | Faro | Nice | Cork | Graz
data Airline = North | South | Coast deriving Eq

flight :: City -> City -> Airline -> Int -> Bool
flight Oslo Riga South 190 = True
flight Oslo Bern North  60 = True
flight Oslo Wien North  40 = True
flight Oslo Faro South 130 = True
flight Riga Oslo South 120 = True
flight Riga Bern North  70 = True
flight Riga Wien South 100 = True
flight Riga Nice North 120 = True
flight Kyiv Riga South 150 = True
flight Kyiv Rome North 140 = True
flight Kyiv Bern Coast 160 = True
flight Kyiv Wien Coast 110 = True
flight Rome Kyiv North 130 = True
flight Rome Bern North 130 = True
flight Rome Cork Coast 130 = True
flight Rome Graz Coast 100 = True
flight Bern Kyiv South 180 = True
flight Bern Wien North 110 = True
flight Bern Nice South 120 = True
flight Bern Graz North  60 = True
flight Wien Oslo Coast 190 = True
flight Wien Kyiv Coast 140 = True
flight Wien Faro North 100 = True
flight Wien Cork North 170 = True
flight Faro Riga South 170 = True
flight Faro Kyiv Coast 140 = True
flight Faro Rome Coast 100 = True
flight Faro Cork South  70 = True
flight Nice Oslo Coast 110 = True
flight Nice Kyiv North 140 = True
flight Nice Rome North 130 = True
flight Nice Bern South  40 = True
flight Cork Oslo South 140 = True
flight Cork Wien North 140 = True
flight Cork Nice South 140 = True
flight Cork Graz North 170 = True
flight Graz Riga South 130 = True
flight Graz Bern North 120 = True
flight Graz Nice South  90 = True
flight Graz Cork South  40 = True

trip :: Int -> City -> City -> Airline -> Int -> [City] -> Bool
trip legs from to previous budget stops
  | legs == 0 = from =:= to && stops =:= []
  | otherwise = flight from next airline fare && airline /= previous && fare <= budget &&
                stops =:= next : rest && trip (legs - 1) next to airline (budget - fare) rest
  where next, airline, fare, rest free

roundTrip :: Int -> ()
roundTrip budget | flight home first airline fare && trip 13 first home airline (budget - fare) _ = ()
  where home, first, airline, fare free

main :: Int
main = foldValues (+) 0 (mapValues (const 1) (set1 roundTrip 1300))
