-- Making a counterexample as simple as it can be. Not for other use.
--
-- As in Hypothesis (MacIver and Donaldson, 2020), *passes* propose other recipes. A proposal is kept if
-- its weight is lower and the property still fails, so a pass need not be careful. The passes are
-- repeated until none succeeds. Some change two parts at once, since a fault may need two numbers to be
-- equal, or to have a large sum.
module Test.Prop.Shrinking (Attempt, shrink) where

import Control.Monad (when)
import Data.IORef
import Data.List (nub, tails)
import Sprite.Harness ()
import Test.Prop.Arguments
import Test.Prop.Paths
import Test.Prop.Recipes
import Test.Prop.Sites

-- Tests the arguments, if there are any, and tells whether the property fails. It gives `Nothing` to
-- end the shrinking. Its argument may take long to evaluate, or raise an error.
type Attempt = Maybe [Recipe] -> IO (Maybe Bool)

data Shrinker = Shrinker
  { attempt :: Attempt
  , strides :: [Int]                     -- by which a number may have to be lowered
  , best    :: IORef ([Recipe], Weight)
  , isOver  :: IORef Bool
  }

-- Proposes ever simpler arguments, from some that fail. The numbers are the property's literals.
shrink :: Attempt -> [Int] -> [Recipe] -> IO ()
shrink test numbers arguments = do
    current <- newIORef (arguments, weightOf arguments)
    over    <- newIORef False
    rounds (Shrinker test (nub ([1 .. 16] ++ [100, 256, 1000] ++ filter (> 0) numbers)) current over)
  where
    rounds shrinker = do
      results <- mapM (\pass -> pass shrinker)
        [ eachSite (alone prune), eachSite (alone blank), eachSite (together prune)
        , scaleAll, eachSite (together lower), eachSite (alone lower), eachSite (alone recast), shiftAll
        , eachSite withLater, eachSite (alone comb), eachSite (together comb) ]
      when (or results) (rounds shrinker)

-- Like all below, it tells whether it has found simpler arguments that fail.
propose :: Shrinker -> Maybe [Recipe] -> IO Bool
propose shrinker proposal = do
  (_, weight) <- readIORef (best shrinker)
  over        <- readIORef (isOver shrinker)
  let lighter = proposal >>= \it -> if weightOf it < weight then Just it else Nothing
  verdict <- if over then return Nothing else attempt shrinker lighter
  case (verdict, lighter) of
    (Nothing, _)         -> writeIORef (isOver shrinker) True >> return False
    (Just True, Just it) -> writeIORef (best shrinker) (it, weightOf it) >> return True
    _                    -> return False

-- Stops at the first that succeeds.
firstOf :: [IO Bool] -> IO Bool
firstOf []             = return False
firstOf (this : later) = this >>= \isBetter -> if isBetter then return True else firstOf later

----------------------------------------------------------------------------------------------------
-- Passes

-- Works on a site, given the arguments, the site's number, and the sites after it.
type Visit = Shrinker -> [Recipe] -> Int -> Site -> [Site] -> IO Bool

-- It stays at a site for as long as that succeeds.
eachSite :: Visit -> Shrinker -> IO Bool
eachSite visit shrinker = from 0
  where
    from index = readIORef (best shrinker) >>= \(arguments, _) ->
      along arguments index (drop index (sitesOf arguments))
    along _         _     []             = return False
    along arguments index (site : later) = do
      over     <- readIORef (isOver shrinker)
      isBetter <- if over then return False else visit shrinker arguments index site later
      if isBetter then from index >> return True
                  else if over then return False else along arguments (index + 1) later

-- Proposes other parts for a site, through the function.
type Move = Shrinker -> (Maybe Recipe -> IO Bool) -> Site -> IO Bool

alone :: Move -> Visit
alone move shrinker _ _ site _
  | isInRun site = return False
  | otherwise    = move shrinker (propose shrinker . fmap (replaced site)) site

-- Changes a part and all that are equal to it.
together :: Move -> Visit
together move shrinker arguments index site _ = case equals of
    first : _ : _ | first == index - offset site -> move shrinker (propose shrinker . fmap put) site
    _                                            -> return False
  where
    isEqual = isSame (part site)
    put new = map (everywhere (\it -> if isEqual it then Just new else Nothing)) arguments
    equals  = [ n | not (isInRun site), (n, it) <- zip [0 ..] (sitesOf arguments)
                  , offset it == 0, isEqual (part it) ]

-- Whether it is a list's tail that starts as the list does. To change it is like changing the list.
isInRun :: Site -> Bool
isInRun site = case (holder site, part site) of
  (Just whole@(Built _ outer fields), this@(Built _ inner own@(_ : _))) ->
    nameOf whole == nameOf this && outer == inner && length (kinIn this) == 1
      && and [nameOf a == nameOf this || isSame a b | (a, b) <- zip fields own]
  _ -> False

-- The fields of its own type.
kinIn :: Recipe -> [Recipe]
kinIn recipe = case recipe of
  Built _ _ fields -> filter ((== nameOf recipe) . nameOf) fields
  _                -> []

----------------------------------------------------------------------------------------------------
-- Moves on one part

-- Puts the simplest value in its place, or a smaller one from inside it.
prune :: Move
prune _ try site = firstOf $ map try $ case part site of
    this@(Built shape _ fields) ->
      let inner = [it | it <- partsOf fields, nameOf it == nameOf this]
          far   = [inner !! n | n <- halvings (length inner `div` 2), n > 0]
      in simplest shape : map Just (far ++ nearest this fields)
    Missing shape   -> [simplest shape]
    -- `blank` cuts out the short pieces.
    Walked _ path _ ->
      let left = length path - offset site
      in [respelt site (drop n) | n <- halvings left, n > 16 || n == left || offset site == 0]
    _ -> []
  where
    nearest this = concatMap $ \field -> case field of
      _ | nameOf field == nameOf this -> [field]
      Built _ _ fields                -> nearest this fields
      _                               -> []

-- 20 gives 20, 10, 5, 2 and 1.
halvings :: Int -> [Int]
halvings = takeWhile (> 0) . iterate (`div` 2)

-- Changes the rest of a path, from the site on.
respelt :: Site -> (Path -> Path) -> Maybe Recipe
respelt site change = case part site of
  Walked shape path _ -> let (before, after) = splitAt (offset site) path
                         in walked Stop shape (before ++ change after)
  _                   -> Nothing

-- Makes all the elements of a structure as simple as can be, at one stroke. In a path it cuts a piece
-- out, or has a left turn end what the piece would have spelt.
blank :: Move
blank _ try site = case part site of
    this@(Built _ _ (_ : _)) -> try (Just (everywhere emptied this))
    Walked _ path _          -> firstOf $ map (try . respelt site) $ case drop (offset site) path of
      []          -> []
      side : rest -> [ change | n <- reverse [1 .. min 16 (1 + length rest)]
                              , change <- drop n : [(False :) . drop n | side] ]
    _ -> return False
  where
    emptied recipe = case recipe of
      Number _         -> Just (Number 0)
      Letter _         -> Just (Letter 0)
      Fraction _ _     -> Just (Fraction 0 0)
      Built shape _ [] -> simplest shape
      Walked shape _ _ -> simplest shape
      _                -> Nothing

-- Takes another constructor, with those of the old fields that fit it.
recast :: Move
recast _ try site = firstOf $ map try $ case part site of
    Built shape index fields ->
      [ Built shape other <$> refill (fieldsOf shape other) kept
      | other <- nub (ending (placeOf shape) ++ growing (placeOf shape)), other /= index
      , kept <- take 3 (fields : [rest | rest@(_ : _) <- drop 1 (tails fields)]) ]
    _ -> []
  where
    refill []             _   = Just []
    refill (shape : rest) old = case break ((== name (placeOf shape)) . nameOf) old of
      (before, fit : after) -> (fit :) <$> refill rest (before ++ after)
      _                     -> liftM2 (:) (simplest shape) (refill rest old)

-- Finds the least number that fails, provided that all above it fail.
lower :: Move
lower _ try site = case part site of
    Number n     -> towardsZero n (try . Just . Number)
    Letter place -> towardsZero place (try . Just . Letter)
    Fraction n count ->
      firstOf $ [ try (Just (Fraction near fewer))
                | fewer <- [0 .. count - 1], let unit = 2 ^ (count - fewer)
                , near <- [n `quot` unit, n `quot` unit + signum n, n] ]
             ++ [towardsZero n (\m -> try (Just (Fraction m count)))]
    _ -> onNumeral site try $ \n tryNumber -> least 1 n tryNumber
  where
    towardsZero n tryNumber
      | n == 0    = return False
      | otherwise = firstOf $ [tryNumber 0] ++ [tryNumber (negate n) | n < 0]
                           ++ [least 1 (abs n) (tryNumber . (* signum n))]

-- Tries the simplest numbers one by one, and then steps down in strides, as a fault of multiples needs.
comb :: Move
comb shrinker try site = case part site of
    Number n         -> signed n Number
    Fraction n count -> signed n (`Fraction` count)
    Letter place     -> firstOf [try (Just (Letter it)) | it <- [0 .. min 256 place - 1]]
    _                -> onNumeral site try $ \n tryNumber ->
      firstOf (map tryNumber [1 .. min 16 n - 1] ++ [stridesFrom n tryNumber | n > 16])
  where
    signed n make = firstOf $
      [try (Just (make (ofRank rank))) | rank <- [0 .. min 128 (rankOf n) - 1]]
      ++ [stridesFrom (abs n) (\m -> try (Just (make (m * signum n)))) | abs n > 64]
    stridesFrom n tryNumber = firstOf
      [ firstOf [ tryNumber (n `mod` stride), tryNumber stride
                , mostOf (n `div` stride) (\k -> tryNumber (n - k * stride)) ]
      | stride <- strides shrinker, stride < n ]

-- Reads the path from the site on as a number, and lets the search try others in its place: first
-- wherever the path has the same numeral.
onNumeral :: Site -> (Maybe Recipe -> IO Bool) -> (Int -> (Int -> IO Bool) -> IO Bool) -> IO Bool
onNumeral site try search = case part site of
    Walked _ path _ -> case readNumeral (drop (offset site) path) of
      (n, rest) | n > 1 ->
        let each new         = replacing (numeral n) new
            spelt change new = respelt site (const (new ++ change new rest))
            searchBy change  = search n (try . spelt change . numeral)
        in firstOf ([searchBy each | each [] rest /= rest] ++ [searchBy (const id)])
      _ -> return False
    _ -> return False
  where
    replacing old new path = case (splitAt (length old) path, path) of
      ((front, back), _) | front == old -> new ++ replacing old new back
      (_, side : rest)                  -> side : replacing old new rest
      _                                 -> []

-- Searches from `low` to below `high` for the least that succeeds. While the two are far apart it
-- halves the digits between them, and then the distance.
least :: Int -> Int -> (Int -> IO Bool) -> IO Bool
least low high try
  | low >= high = return False
  | otherwise   = try middle >>= \isBetter ->
      if isBetter then least low middle try >> return True else least (middle + 1) high try
  where
    middle | high > 8 * (low + 1) = (low + 1) * 2 ^ (length (halvings (high `div` (low + 1))) `div` 2)
           | otherwise            = (low + high) `div` 2

-- Searches for the greatest amount up to a bound that succeeds, if that or 1 does.
mostOf :: Int -> (Int -> IO Bool) -> IO Bool
mostOf bound try
  | bound < 1 = return False
  | otherwise = firstOf [try bound, try 1 >>= \isBetter -> if isBetter then further else return False]
  where further = least 1 (bound - 1) (\short -> try (bound - short)) >> return True

----------------------------------------------------------------------------------------------------
-- Moves on several parts

-- The number in a recipe, and the recipe with another.
amountIn :: Recipe -> Maybe (Int, Int -> Recipe)
amountIn recipe = case recipe of
  Number n         -> Just (n, Number)
  Letter place     -> Just (place, Letter . max 0)
  Fraction n count -> Just (n, (`Fraction` count))
  _                -> Nothing

-- Moves all integers by one amount, which keeps their order and their distances.
shiftAll :: Shrinker -> IO Bool
shiftAll shrinker = readIORef (best shrinker) >>= \(arguments, _) ->
  case [n | Number n <- partsOf arguments] of
    first : _ : _ -> mostOf (abs first) $ \k ->
      propose shrinker (Just (map (everywhere (shifted (k * signum first))) arguments))
    _ -> return False
  where shifted by recipe = case recipe of Number n -> Just (Number (n - by))
                                           _        -> Nothing

-- Doubles all floats until they are whole, which keeps how they round.
scaleAll :: Shrinker -> IO Bool
scaleAll shrinker = readIORef (best shrinker) >>= \(arguments, _) ->
    let most = foldr max 0 [count | Fraction _ count <- partsOf arguments]
    in propose shrinker (Just (map (everywhere (scaled most)) arguments))
  where scaled most recipe = case recipe of
          Fraction n count -> Just (Fraction (n * 2 ^ (most - count)) 0)
          _                -> Nothing

-- Changes a part together with one of the next few that lie beside it.
withLater :: Visit
withLater shrinker _ index site later
  | isTail site = return False
  | otherwise   = firstOf
      [ pairMoves (tryWith other) (part site) (part other)
      | other <- take 12 (filter (not . isTail) (drop (sizeOf (part site) - 1) later)) ]
  where
    tryWith other a b = propose shrinker (Just (changeAt index a (replaced other b)))
    isTail it = offset it > 0 || case holder it of
      Just whole -> nameOf whole == nameOf (part it) && length (kinIn whole) == 1
      Nothing    -> False

-- Two numbers are swapped, or lowered so as to keep their sum, their distance or their product. Two
-- lists are swapped or joined.
pairMoves :: (Recipe -> Recipe -> IO Bool) -> Recipe -> Recipe -> IO Bool
pairMoves try a b = case (amountIn a, amountIn b) of
    (Just (0, _), _) -> return False
    (Just (m, withM), Just (n, withN)) | isKin -> firstOf
      [ try b a
      , mostOf (abs m) (\k -> try (withM (m - k * signum m)) (withN (n + k * signum m)))
      , mostOf (abs m) (\k -> try (withM (m - k * signum m)) (withN (n - k * signum m)))
      , try (withM (negate m)) (withN (negate n))
      , case a of Number _ -> try (Number 1) (Number (m * n))
                  _        -> return False ]
    _ -> firstOf $ [try x y | isKin, (x, y) <- [(b, a), (endOf a, joined a)]]
                ++ [try x y | x <- lessened a, y <- lessened b]
  where
    isKin = nameOf a == nameOf b
    -- A list that is put in front of another leaves its empty end behind.
    endOf it  = case reverse (kinIn it) of final : _ -> endOf final
                                           []        -> it
    joined it = case it of
      Built shape index fields | not (null (kinIn it)) ->
        case break ((== nameOf it) . nameOf) (reverse fields) of
          (after, final : before) -> Built shape index (reverse (after ++ joined final : before))
          _                       -> b
      _ -> b
    -- A list may have to lose an element along with another list, or with an index into it.
    lessened it = case it of
      Number n -> [Number (n - signum n) | n /= 0]
      _        -> kinIn it
