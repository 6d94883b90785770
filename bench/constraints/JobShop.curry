-- The least time in which four machines do six jobs. A flag orders two tasks of one machine.
module JobShop where

import CLP.FD
import Data.List (last, tails)

-- The tasks of each job in turn: a machine, and how long it takes.
jobs :: [[(Int, Int)]]
jobs =
  [ [(0, 5), (1, 8), (2, 3), (3, 7)]
  , [(1, 6), (3, 4), (0, 9), (2, 5)]
  , [(2, 7), (0, 3), (3, 8), (1, 4)]
  , [(3, 6), (2, 9), (1, 2), (0, 6)]
  , [(0, 4), (2, 6), (1, 7), (3, 3)]
  , [(1, 5), (0, 7), (3, 2), (2, 8)] ]

main :: Int
main = last $ solveFD [Minimize end] (flags ++ map snd tasks ++ [fd end]) $
    fd end <=# 100 /\ allC inTurn timed /\ andC (zipWith apart flags rivals)
  where
    end free
    timed  = [zip job (domain 0 100) | job <- jobs]
    tasks  = concat timed
    rivals = [(a, b) | a@((m, _), _) : later <- tails tasks, b@((n, _), _) <- later, m == n]
    flags  = take (length rivals) (domain 0 1)
    finish ((_, time), start) = start + fd time
    inTurn job = andC (zipWith (\task next -> finish task <=# next) job (map snd (tail job) ++ [fd end]))
    apart flag (a, b) = finish a <=# snd b + 200 * flag /\ finish b + 200 * flag <=# snd a + 200
