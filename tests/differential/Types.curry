-- The types of generated programs. types.rs lists their constructors for the generator.
module Types where

data Colour = Red | Green | Blue
  deriving (Eq, Ord)

data Shape = Dot | Line Int | Box Colour Int Bool
  deriving (Eq, Ord)

data Tree = Leaf | Node Tree Int Tree
  deriving (Eq, Ord)

data Body = Body Float Float Int
  deriving (Eq, Ord)

data Scene = Scene Body Bool Float
  deriving (Eq, Ord)

-- Its instances keep no law, so guards that exclude each other on other types may both hold, or neither.
data Hand = Rock | Paper | Scissors

beats :: Hand -> Hand -> Bool
beats x y = case (x, y) of
  (Paper, Rock)     -> True
  (Scissors, Paper) -> True
  (Rock, Scissors)  -> True
  _                 -> False

instance Eq Hand where
  x == y = not (beats x y)
  x /= y = not (beats y x)

instance Ord Hand where
  x <  y = beats y x
  x <= y = beats x y
  x >  y = not (beats x y)
  x >= y = beats y x
