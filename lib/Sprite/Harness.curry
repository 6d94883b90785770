-- A module that says `import Sprite.Harness ()` is part of what runs tests. It is cold, as with
-- Sprite.Cold. If it has the goal, so is all that the code under test does not itself reach.
module Sprite.Harness () where
