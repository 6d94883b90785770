-- Tables with integer keys, as digital search trees. Not for other use.
module CLP.FD.Table (Table, emptyTable, lookUp, has, inserted, entries) where

-- At each depth, one more bit of a key chooses the child.
data Table a = Empty | Entry Int a (Table a) (Table a)

emptyTable :: Table a
emptyTable = Empty

lookUp :: Table a -> Int -> Maybe a
lookUp whole key = search whole key
  where search Empty                        _    = Nothing
        search (Entry own value evens odds) bits
          | own == key = Just value
          | otherwise  = search (if even bits then evens else odds) (bits `div` 2)

has :: Table a -> Int -> Bool
has table key = maybe False (const True) (lookUp table key)

-- A key that is there already keeps its value.
inserted :: Int -> a -> Table a -> Table a
inserted key value whole = into whole key
  where into Empty _ = Entry key value Empty Empty
        into table@(Entry own other evens odds) bits
          | own == key = table
          | even bits  = (Entry own other $! into evens (bits `div` 2)) odds
          | otherwise  = Entry own other evens $! into odds (bits `div` 2)

entries :: Table a -> [(Int, a)]
entries whole = before whole []
  where before Empty                        rest = rest
        before (Entry key value evens odds) rest = (key, value) : before evens (before odds rest)
