-- Drawing random arguments. Not for other use.
--
-- Independent, uniform decisions would hardly ever give two equal numbers, a sorted list or a deep
-- tree. So each test first draws a *style*, which tilts all its decisions the same way. That is the
-- "swarm testing" of Groce and others (2012).
module Test.Prop.Drawing (Literals (..), drawArguments) where

import Data.IORef
import Data.List (sort)
import Sprite.Harness ()
import Test.Prop.Arguments
import Test.Prop.Chance
import Test.Prop.Paths
import Test.Prop.Recipes

-- What is written in a property and in the functions that it uses. Faults gather around these.
data Literals = Literals [Int] [Float] [Char] [String]

-- The numbers are percentages.
data Style = Style
  { literals  :: Literals
  , earlier   :: IORef [Recipe]  -- what this test has drawn, the latest first
  , echoes    :: Int             -- values that repeat an earlier one
  , drift     :: IO Int          -- what is added to a number that is repeated
  , isRun     :: Bool            -- whether only the latest is repeated
  , notables  :: Int             -- literals, and numbers around a power
  , digits    :: IO Int          -- how many binary digits a number may have
  , negatives :: Int
  , alphabet  :: IO Char
  , isFull    :: Bool            -- whether recursive values are as large as they may be
  , share     :: Int -> Int -> IO [Int] -- divides a number of constructors among some fields
  , favourite :: Maybe Int       -- chooses the constructor that is nearly always taken
  , holes     :: Int             -- parts that are `failed`
  }

-- A recipe for each shape. The size bounds the lengths of lists, and the digits of numbers. It raises
-- an error if it finds no value of some shape.
drawArguments :: Literals -> Definedness -> Int -> [Shape] -> IO [Recipe]
drawArguments found definedness size shapes = do
  style <- drawStyle found definedness size
  mapM (draw style size) shapes

drawStyle :: Literals -> Definedness -> Int -> IO Style
drawStyle found definedness size = do
    pool            <- newIORef []
    (echo, by, run) <- pick repetitions
    notable         <- pick [0, 0, 10, 30, 70]
    most            <- pick [4, 12, 16, 20, 32, 80, 80] >>= \bound -> upTo (min bound size)
    width           <- pick [return most, upTo most]
    negative        <- pick [0, 0, 10, 50, 50, 100]
    characters      <- pick alphabets
    full            <- happens 25
    sharing         <- pick [atRandom, atRandom, evenly, toOne below, toOne first, toOne final]
    favoured        <- oneOf [return Nothing, return Nothing, Just <$> below 720720]
    hole            <- case definedness of Total   -> return 0
                                           Partial -> pick [0, 0, 0, 2, 10]
    return (Style found pool echo by run notable width negative characters full sharing favoured hole)
  where
    first _     = return 0
    final count = return (count - 1)

-- How often a value is repeated, with what drift, and whether in a run.
repetitions :: [(Int, IO Int, Bool)]
repetitions =
  [ (0, exact, False), (0, exact, False), (0, exact, False), (10, exact, False), (50, exact, False)
  , (90, exact, False), (50, pick [-2, -1, -1, 1, 1, 2], False)
  , (100, pick [1, 1, 1, 2, 7], True), (100, oneOf [upTo 2, upTo 99], True)
  , (100, pick [-1, -1, -3], True) ]
  where exact = return 0

alphabets :: [IO Char]
alphabets =
    [ pick "ab", between 'a' 'z', between 'A' 'Z', between '0' '9', pick "ab \n\t", printable, printable
    , between '\0' '\255', oneOf [printable, printable, between '\0' '\DEL', beyondAscii] ]
  where
    between low high = upTo (ord high - ord low) >>= \n -> return (chr (ord low + n))
    printable        = between ' ' '~'
    -- Not the surrogates, which UTF-8 cannot hold.
    beyondAscii = oneOf [between '\x80' '\x7FF', between '\x800' '\xD7FF', between '\xE000' '\x10FFFF']

atRandom, evenly :: Int -> Int -> IO [Int]
atRandom total count = do
  cuts <- sort <$> mapM (const (upTo total)) [2 .. count]
  return (zipWith (-) (cuts ++ [total]) (0 : cuts))
evenly total count = return [(total + index) `div` count | index <- [0 .. count - 1]]

toOne :: (Int -> IO Int) -> Int -> Int -> IO [Int]
toOne choose total count =
  choose count >>= \chosen -> return [if index == chosen then total else 0 | index <- [0 .. count - 1]]

----------------------------------------------------------------------------------------------------
-- Values

draw :: Style -> Int -> Shape -> IO Recipe
draw style size shape = orHole style shape $ remembered style (placeOf shape) $ case bare shape of
    Ints        -> Number <$> number style
    Chars       -> letter <$> notableOr style characters (alphabet style)
    Floats      -> float style
    Generated _ -> generatedBy style size shape
    Tables _ _  -> recursive style (min 12 size) shape
    _           -> recursive style size shape >>= withWord style shape
  where Literals _ _ characters _ = literals style

orHole :: Style -> Shape -> IO Recipe -> IO Recipe
orHole style shape whole = case bare shape of
  Tables _ _  -> whole
  Constants _ -> whole
  _           -> happens (holes style) >>= \isHole -> if isHole then return (Missing shape) else whole

-- Repeats an earlier value of the type, or draws a new one. A run has only its numbers repeated.
remembered :: Style -> Place -> IO Recipe -> IO Recipe
remembered style place new = do
    isEcho <- happens (if isRun style && name place >= 0 then 0 else echoes style)
    pool   <- readIORef (earlier style)
    recipe <- case take (if isRun style then 1 else 8) [it | it <- pool, nameOf it == name place] of
      same@(_ : _) | isEcho -> pick same >>= drifted
      _                     -> new
    modifyIORef (earlier style) (recipe :)
    return recipe
  where
    drifted recipe = drift style >>= \by -> return $ case recipe of
      Number n            -> Number (n + by)
      Letter index        -> Letter (max 0 (index + by))
      Fraction n halvings -> Fraction (n + by) halvings
      _                   -> recipe

-- One of the literals, now and then.
notableOr :: Style -> [a] -> IO a -> IO a
notableOr style found other =
  happens (notables style) >>= \isNotable -> if isNotable && not (null found) then pick found else other

number :: Style -> IO Int
number style = do
    isNotable  <- happens (notables style)
    count      <- digits style
    magnitude  <- if isNotable then notable count else ofBits count
    isNegative <- happens (negatives style)
    return (if isNegative then negate magnitude else magnitude)
  where
    Literals found _ _ _ = literals style
    notable count = do
      isLiteral <- happens (if null found then 0 else 60)
      centre    <- if isLiteral then pick found else power count
      (centre +) <$> pick [0, 0, -1, 1]
    power count = oneOf [ return (2 ^ count), return (10 ^ (count `div` 3))
                        , (2 ^) <$> pick (filter (<= 2 * count + 8) wordSizes) ]
    wordSizes = [7, 8, 15, 16, 31, 32, 53, 63, 64 :: Int]

-- All are finite, as those of `aValue` are.
float :: Style -> IO Recipe
float style = notableOr style (map fraction (found ++ map negate found)) $ do
    n     <- number style
    count <- digits style
    oneOf [ return (Fraction n 0)
          , Fraction n <$> upTo 4
          , upTo 3 >>= \places -> return (fraction (fromInt n / fromInt (10 ^ places)))
          , Fraction n <$> upTo (2 * count)
          , ofBits 52 >>= \rest -> return (fraction (fromInt n + halved rest 52)) ]
  where Literals _ found _ _ = literals style

-- A value has up to `size` constructors of its own family. The more it has, the smaller is each value
-- of another family in it, so that a list of lists of lists stays within bounds.
recursive :: Style -> Int -> Shape -> IO Recipe
recursive style size shape = do
  count <- if null (growing (placeOf shape)) then return 0
           else if isFull style then return size
           else oneOf [upTo size, upTo size, upTo size >>= upTo >>= upTo]
  grow style (min size (max 2 (2 * size `div` (count + 1)))) count shape

-- With so many constructors that go on in the family.
grow :: Style -> Int -> Int -> Shape -> IO Recipe
grow style inner count shape = case if count > 0 then growing place else ending place of
    []      -> ioError (userError "the type has no finite value")
    options -> do
      isFavoured <- happens 95
      index <- case favourite style of
        Just n | isFavoured -> return (options !! (n `div` (name place + 1) `mod` length options))
        _                   -> pick options
      let fields = fieldsOf shape index
          kin    = length (filter isKin fields)
      shares <- if kin < 2 then return [count - 1] else share style (max 0 (count - 1)) kin
      Built shape index <$> each fields shares
  where
    place = placeOf shape
    isKin field = family (placeOf field) == family place
    each fields shares = case (fields, shares) of
      ([], _) -> return []
      (field : rest, n : later) | isKin field ->
        liftM2 (:) (orHole style field (grow style inner n field)) (each rest later)
      (field : rest, _) -> liftM2 (:) (draw style inner field) (each rest shares)

-- A string may be one of the literals, or start with one.
withWord :: Style -> Shape -> Recipe -> IO Recipe
withWord style shape drawn = case bare shape of
    Constructors "Prelude" [_, (":", [Chars, _])] -> do
      word <- notableOr style found (return "")
      rest <- pick [drawn, Built shape 0 []]
      return (if null word then drawn else foldr prefixed rest word)
    _ -> return drawn
  where
    Literals _ _ _ found = literals style
    prefixed c rest      = Built shape 1 [letter c, rest]

-- The path leans to one side, which makes lists long and trees deep. It also spells numbers of the
-- style, each after the same few turns. If those are the turns that lead from one number to the next,
-- as one to the right does in `genList`, the value has just these numbers.
generatedBy :: Style -> Int -> Shape -> IO Recipe
generatedBy style size shape = do
    rights   <- pick [15, 50, 50, 70, 85, 95]
    numerals <- pick [0, 0, 0, 20, 50, 100, 100]
    lead     <- oneOf [return [], return [True], return [True], upTo 3 >>= turns 70]
    isSigned <- happens 60
    haste    <- pick [Stop, Lengthen]
    let piece = happens numerals >>= \isNumeral ->
          if isNumeral then (lead ++) . spelt isSigned <$> draw style size Ints else turns rights 1
    path     <- oneOf [upTo size, upTo (4 * min 100 size)] >>= pathOf piece
    maybe (ioError (userError "the walk found no value")) return (walked haste shape path)
  where
    turns rights count = mapM (const (happens rights)) [1 .. count :: Int]
    pathOf piece left
      | left <= (0 :: Int) = return []
      | otherwise = piece >>= \path -> (path ++) <$> pathOf piece (left - 1 - length path `div` 3)
    spelt isSigned recipe = case recipe of
      Number n | n /= 0 -> (if isSigned then [True, n < 0] else []) ++ numeral (abs n)
      _                 -> [False]
