-- Stands in for the package searchtree, which exports these externals as they are.
module Control.ValueSequence where

external data ValueSequence _

emptyVS :: ValueSequence a
emptyVS external

addVS :: a -> ValueSequence a -> ValueSequence a
addVS external

failVS :: Int -> ValueSequence a
failVS external

(|++|) :: ValueSequence a -> ValueSequence a -> ValueSequence a
(|++|) external

vsToList :: ValueSequence a -> [a]
vsToList external
