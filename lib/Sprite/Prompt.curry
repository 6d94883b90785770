-- | What `sprite-cc -e` and `--repl` wrap an expression in. The runtime knows these constructors.
module Sprite.Prompt (Bindings (..), Shown (..), shown, shownResult, shownAnswer) where

-- | The names of the variables, their values as nested pairs that end in `()`, and the result.
-- It is printed as `{xs=[], ys=[1,2]} True`.
data Bindings a b = Bindings [String] a b

-- | A value's text, which is printed as it is. The parameter lets its type take a default.
data Shown _ = Shown String

shown :: Show a => a -> Shown a
shown = Shown . show

shownResult :: Show a => IO a -> IO (Shown a)
shownResult = fmap shown

shownAnswer :: Show b => Bindings a b -> Bindings a (Shown b)
shownAnswer (Bindings names values result) = Bindings names values (shown result)
