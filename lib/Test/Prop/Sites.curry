-- The places in a list of arguments at which shrinking can change something. Not for other use.
module Test.Prop.Sites (Site (..), sitesOf, changeAt, everywhere, partsOf) where

import Sprite.Harness ()
import Test.Prop.Recipes

-- A part of the arguments. A generator's value has a site before each choice of its path, too.
data Site = Site
  { part     :: Recipe             -- what is there
  , offset   :: Int                -- how far along its path, if it has one
  , holder   :: Maybe Recipe       -- what it is a field of
  , replaced :: Recipe -> [Recipe] -- all the arguments, with another part in its place
  }

-- From left to right, and each before its fields. A recipe has as many as its `sizeOf`.
sitesOf :: [Recipe] -> [Site]
sitesOf arguments = among Nothing id [] arguments []
  where
    among _     _       _      []              later = later
    among whole rebuild before (this : after) later =
      inside whole (\new -> rebuild (reverse before ++ new : after)) this
             (among whole rebuild (this : before) after later)
    inside whole put this later = Site this 0 whole put : case this of
      Built shape index fields -> among (Just this) (put . Built shape index) [] fields later
      Walked _ path _          -> [Site this n whole put | n <- [1 .. length path]] ++ later
      _                        -> later

-- Puts a part at the site with that number.
changeAt :: Int -> Recipe -> [Recipe] -> [Recipe]
changeAt index new arguments = replaced (sitesOf arguments !! index) new

-- Replaces each outermost part for which the function has a replacement.
everywhere :: (Recipe -> Maybe Recipe) -> Recipe -> Recipe
everywhere change recipe = case (change recipe, recipe) of
  (Just new, _)                 -> new
  (_, Built shape index fields) -> Built shape index (map (everywhere change) fields)
  _                             -> recipe

-- The recipes and all that is in them, in the order of their sites.
partsOf :: [Recipe] -> [Recipe]
partsOf recipes = foldr add [] recipes
  where add recipe later = recipe : case recipe of
          Built _ _ fields -> foldr add later fields
          _                -> later
