//! Imports, exports, scopes and fixities.

use crate::harness::{assert_accepted, refused};

refused! {
    unknown: "
f count = (lenght, Jsut, cuont)

f :: Shwo a => Mabye a
f = failed

data T = T a

import qualified Data.List as L
f = (nub, L.nbu)

f = (failed :: Int) { size = 1 }

{-# LANGUAGE Telepathy #-}

{-# OPTIONS_FRONTEND --faster -Ofast -Ono-add-failed-case #-}
";
    twice: "
f x x = x
data T = A | A
data T = B

f :: Int
f :: Int
f = 1

f = x where { x = 1; x = 2 }

f = \\x x -> x

data T a a = T

data R = R { a :: Int, a :: Int }

infixl 1 +++
infixr 1 +++
(+++) = (++)
";
    without_a_definition: "
fac :: Int -> Int
fca n = n

infixl 5 +++

f external
";
    imports: "
import Data.List (nbu)

import Data.Maybe (Maybe(Perhaps))

module A where
f = 1
===
module B where
f = 2
===
import A
import B
g = f

module A (T, make) where
data T = T
make = T
===
import A
f = [make, T]

import Prelude hiding (map)
f = map
";
    exports: "
module M (absent) where

module M (module Data.List) where

module M (S(..)) where
type S = Int

module M (T(B)) where
data T = A

module M (Just) where

module M (map, Prelude.map, M.map) where
map = 1
";
    operators: "
f x = x == x == x

infixr 6 +++
(+++) = (+)
f = 1 + 2 +++ 3

f = (1 + 2 *)

f = 1 * -2
";
}

#[test]
fn every_form_of_import_and_export() {
    assert_accepted(
        "
module A (T(..), C(..), R(a), (+++), module Data.Maybe) where
import Data.Maybe
data T = T
data R = R { a :: Int, b :: Int }
class C x where m :: x
infixr 5 +++
(+++) = (++)
===
import A
import qualified A as B (T(T))
import Data.List as B hiding (nub)
instance C T where m = B.T
f r = (fromJust, a r, r { a = 1 }, [] +++ [1] +++ B.sort [])

module A where
import Data.List
f = 1
===
module B (module A, nub) where
import A
import Data.List
===
import A
import B
import Data.List
g = (f, A.f, B.f, nub \"a\")

import Prelude hiding (map)
import qualified Prelude
map = Prelude.map
f = M.map

map = 1
f = map + 1

import Prelude ()
f x = [x, x]
",
    );
}
