-- | What `sprite-cc -e` and `--repl` wrap an expression in. The runtime knows these constructors.
module Sprite.Prompt (Bindings (..), Shown (..), shown, shownResult, shownAnswer) where

-- | The names of the variables, their values as nested pairs that end in `()`, and the result.
-- It is printed as `{xs=[], ys=[1,2]} True`.
data Bindings a b
  = Bindings [String] a b -- the names, the values, and the result

-- | A value's text, which is printed as it is. The parameter lets its type take a default.
data Shown _
  = Shown String -- the text

-- A value, by its instance of `Show`.
shown :: Show a => a -> Shown a
shown = Shown . show

-- An action's result, by its instance of `Show`.
shownResult :: Show a => IO a -> IO (Shown a)
shownResult = fmap shown

-- The result beside some bindings, by its instance of `Show`.
shownAnswer :: Show b => Bindings a b -> Bindings a (Shown b)
shownAnswer (Bindings names values result) = Bindings names values (shown result)
