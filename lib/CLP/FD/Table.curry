-- Tables with integer keys, as digital search trees. Not for other use.
module CLP.FD.Table (Table, emptyTable, lookUp, has, inserted, entries) where

-- At each depth, one more bit of a key chooses the child.
data Table a = Empty | Entry Int a (Table a) (Table a)

-- The table with no key.
emptyTable :: Table a
emptyTable = Empty

-- The value of a key, if it is there.
lookUp :: Table a -> Int -> Maybe a
lookUp table key = search table key key

-- With the bits of the key that are left.
search :: Table a -> Int -> Int -> Maybe a
search Empty                        _   _    = Nothing
search (Entry own value evens odds) key bits
  | own == key        = Just value
  | bits `mod` 2 == 0 = search evens key $! bits `div` 2
  | otherwise         = search odds key $! bits `div` 2

-- Whether the key is there.
has :: Table a -> Int -> Bool
has table key = maybe False (const True) (lookUp table key)

-- A key that is there already keeps its value.
inserted :: Int -> a -> Table a -> Table a
inserted key value table = into table key value key

into :: Table a -> Int -> a -> Int -> Table a
into Empty                              key value _    = Entry key value Empty Empty
into table@(Entry own other evens odds) key value bits
  | own == key        = table
  | bits `mod` 2 == 0 = (Entry own other $! into evens key value (bits `div` 2)) odds
  | otherwise         = Entry own other evens $! into odds key value (bits `div` 2)

-- Each key with its value, in no useful order.
entries :: Table a -> [(Int, a)]
entries whole = before whole []
  where before Empty                        rest = rest
        before (Entry key value evens odds) rest = (key, value) : before evens (before odds rest)
