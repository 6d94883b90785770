-- A module that says `import Sprite.Cold ()` is *cold*: the compiler keeps its code small and quick
-- to build, and does not make it fast. That suits long code which a program spends little time in.
module Sprite.Cold () where
