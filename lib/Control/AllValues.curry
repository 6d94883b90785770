-- The older name of Control.Search.AllValues and Control.Search.Unsafe. The package allvalues has
-- this module too, and serves instead where it is found.
module Control.AllValues (module Control.Search.AllValues, module Control.Search.Unsafe) where

import Control.Search.AllValues
import Control.Search.Unsafe
