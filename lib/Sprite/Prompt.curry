-- | What `sprite-cc -e` and `--repl` wrap an expression in, to show the bindings of its variables.
module Sprite.Prompt (Bindings (..)) where

-- | The names of the variables, their values as nested pairs that end in `()`, and the result.
-- The runtime prints a value of this type as `{xs=[], ys=[1,2]} True`.
data Bindings a b = Bindings [String] a b
