-- Running the code under test, which may suspend, raise an error, or take too long. Not for other use.
module Test.Prop.Guarded (evaluated, raised, Ending (..), within, stepsSoFar) where

import Sprite.Harness ()
import System.IO.Unsafe (isVar)
import Test.Prop.Tree

-- The head normal form, or an error in place of a suspension, which would end the whole run.
evaluated :: a -> IO a
evaluated x = ((x `seq` finished =:= ()) & (not (isVar finished) || suspended)) `seq` return x
  where
    -- The right side of `&` starts when the left has either finished or suspended.
    finished free
    suspended = error "the evaluation is suspended on an unbound variable"

-- What a report says of an error that a property has raised.
raised :: IOError -> Evidence
raised e = case e of
  FailError _       -> [("problem", "the property has no value")]
  NondetError _     -> [("problem", "the property has several values")]
  UserError message -> [("error", message)]
  _                 -> [("error", show e)]

-- How an action with a limit on its steps has ended.
data Ending a
  = Returned a     -- in time, with this result
  | Raised IOError -- in time, with this error
  | OutOfSteps     -- it was stopped

-- Performs an action for at most about so many steps, and tells how many it took. The action must not
-- use this itself.
within :: Int -> IO a -> IO (Ending a, Int)
within limit action = do
    start  <- stepsSoFar
    ending <- attempt `catch` \_ -> liftLimit >> return OutOfSteps
    end    <- stepsSoFar
    -- The action may have caught the runtime's error, and taken it for another.
    return (if end - start >= limit then OutOfSteps else ending, end - start)
  where
    -- The limit may be reached in this handler too, which is what the outer one is for.
    attempt = do
      limitSteps limit
      ending <- (action >>= return . Returned) `catch` (return . Raised)
      liftLimit
      return ending

-- The steps that the program has taken: the same in each run, but not in each build.
stepsSoFar :: IO Int
stepsSoFar external

limitSteps :: Int -> IO ()
limitSteps external

liftLimit :: IO ()
liftLimit external
