-- The Prelude's helpers for writing instances of Show.
module Text.Show (ShowS, shows, showChar, showString, showParen) where
