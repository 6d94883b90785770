module Stock (price) where

data Item = Item String Int

catalogue :: [Item]
catalogue = [Item "tea" 250, Item "cake" 320]

-- In cents. The mistake: there is no rule for the end of the list.
price :: String -> Int
price wanted = find catalogue
  where find (Item name cents : others) = if name == wanted then cents else find others
