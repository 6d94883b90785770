-- Simulation: patients queue for doctors, event by event, with records in a state monad.
module Clinic where

import Control.Monad
import Data.List (sum)

newtype State s a = State { runState :: s -> (a, s) }

instance Functor (State s) where
  fmap f m = m >>= return . f
instance Applicative (State s) where
  pure a = State (\s -> (a, s))
  (<*>) = ap
instance Monad (State s) where
  m >>= k = State (\s -> case runState m s of (a, s') -> runState (k a) s')

gets :: (s -> a) -> State s a
gets f = State (\s -> (f s, s))

modify :: (s -> s) -> State s ()
modify f = State (\s -> let s' = f s in s' `seq` ((), s'))

data Queue a = Queue [a] [a]

enqueue :: a -> Queue a -> Queue a
enqueue x (Queue front back) = Queue front (x : back)

dequeue :: Queue a -> Maybe (a, Queue a)
dequeue (Queue front back) = case front of
  x : rest -> Just (x, Queue rest back)
  []       -> if null back then Nothing else dequeue (Queue (reverse back) [])

data Agenda a = Done | Agenda Int Int a (Agenda a) (Agenda a)

rank :: Agenda a -> Int
rank Done               = 0
rank (Agenda r _ _ _ _) = r

merge :: Agenda a -> Agenda a -> Agenda a
merge a b = case (a, b) of
  (Done, _) -> b
  (_, Done) -> a
  (Agenda _ s x l r, Agenda _ t y l' r')
    | s <= t    -> node s x l (merge r b)
    | otherwise -> node t y l' (merge a r')
  where node t x l r | rank l >= rank r = Agenda (rank r + 1) t x l r
                     | otherwise        = Agenda (rank l + 1) t x r l

data Urgency = Routine | Serious | Critical
  deriving (Eq, Ord, Show, Enum)

data Patient = Patient { arrived :: Int, urgency :: Urgency }

data Event = Arrival | Discharge Patient | Closing

data Tally = Tally { treated :: Int, waited :: Int, longest :: Int, turnedAway :: Int }
  deriving Show

data World = World
  { clock :: Int, seed :: Int, isOpen :: Bool, idle :: Int, crowd :: Int
  , urgent :: Queue Patient, routine :: Queue Patient, agenda :: Agenda Event, tally :: Tally }

type Sim = State World

roll :: Int -> Sim Int
roll sides = do
  modify (\w -> w { seed = seed w * 48271 `mod` 2147483647 })
  gets (\w -> 1 + seed w `mod` sides)

dice :: Int -> Int -> Sim Int
dice count sides = sum <$> replicateM count (roll sides)

schedule :: Int -> Event -> Sim ()
schedule delay event =
  modify (\w -> w { agenda = merge (Agenda 1 (clock w + delay) event Done Done) (agenda w) })

note :: (Tally -> Tally) -> Sim ()
note f = modify (\w -> w { tally = f (tally w) })

treat :: Patient -> Sim ()
treat patient = do
  wait <- gets (\w -> clock w - arrived patient)
  note (\t -> t { waited = waited t + wait, longest = max wait (longest t) })
  modify (\w -> w { idle = idle w - 1, crowd = crowd w - 1 })
  duration <- dice (2 + fromEnum (urgency patient)) 20
  schedule duration (Discharge patient)

callNext :: Sim ()
callNext = do
  doctors <- gets idle
  first <- gets (dequeue . urgent)
  second <- gets (dequeue . routine)
  when (doctors > 0) $ case (first, second) of
    (Just (patient, rest), _) -> modify (\w -> w { urgent = rest }) >> treat patient
    (_, Just (patient, rest)) -> modify (\w -> w { routine = rest }) >> treat patient
    _                         -> return ()

admit :: Patient -> Sim ()
admit patient = do
  waiting <- gets crowd
  if waiting >= 30 && urgency patient < Critical
    then note (\t -> t { turnedAway = turnedAway t + 1 })
    else modify $ \w -> if urgency patient == Routine
      then w { routine = enqueue patient (routine w), crowd = waiting + 1 }
      else w { urgent = enqueue patient (urgent w), crowd = waiting + 1 }

handle :: Event -> Sim ()
handle Closing = modify (\w -> w { isOpen = False })
handle (Discharge _) = do
  note (\t -> t { treated = treated t + 1 })
  modify (\w -> w { idle = idle w + 1 })
  callNext
handle Arrival = do
  now <- gets clock
  luck <- roll 10
  admit (Patient now (if luck == 1 then Critical else if luck < 4 then Serious else Routine))
  callNext
  open <- gets isOpen
  when open (roll 7 >>= \gap -> schedule gap Arrival)

run :: Sim ()
run = gets agenda >>= \events -> case events of
  Done -> return ()
  Agenda _ time event l r -> do
    modify (\w -> w { clock = time, agenda = merge l r })
    handle event
    run

day :: Int -> Int -> Tally
day doctors number = tally (snd (runState (schedule 0 Arrival >> schedule 1440 Closing >> run) start))
  where start = World 0 (number * 7919) True doctors 0 nobody nobody Done (Tally 0 0 0 0)
        nobody = Queue [] []

total :: Tally -> [Tally] -> Tally
total t [] = t
total (Tally a b c d) (Tally a' b' c' d' : more) =
  let (e, f, g, h) = (a + a', b + b', max c c', d + d')
  in e `seq` f `seq` g `seq` h `seq` total (Tally e f g h) more

main :: IO ()
main = forM_ [4 .. 9] $ \doctors -> do
  let year = total (Tally 0 0 0 0) (map (day doctors) [1 .. 730])
  putStrLn (show doctors ++ " doctors: " ++ show year)
  unless (turnedAway year == 0) (putStrLn "  that is too few")
