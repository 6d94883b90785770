-- Floats: a ray tracer with shadows and reflections. Prints its picture as text.
-- The code is overloaded, so that each language picks its default type, which is a double in both.
module Rays where

import Data.List (minimumBy, sum)
import Data.Maybe (mapMaybe)

data V a = V a a a

(.+), (.-), (.*) :: Num a => V a -> V a -> V a
V a b c .+ V x y z = V (a + x) (b + y) (c + z)
V a b c .- V x y z = V (a - x) (b - y) (c - z)
V a b c .* V x y z = V (a * x) (b * y) (c * z)

infixl 6 .+, .-
infixl 7 .*

scale :: Num a => a -> V a -> V a
scale k (V x y z) = V (k * x) (k * y) (k * z)

dot :: Num a => V a -> V a -> a
dot (V a b c) (V x y z) = a * x + b * y + c * z

norm :: Floating a => V a -> a
norm v = sqrt (dot v v)

unit :: Floating a => V a -> V a
unit v = scale (1 / norm v) v

data Ray a = Ray { origin :: V a, direction :: V a }

data Material a = Material { colour :: V a, shine :: a, mirror :: a }

data Shape a = Sphere (V a) a (Material a) | Floor a (Material a) (Material a)

data Light a = Light (V a) (V a)

data Hit a = Hit { distance :: a, point :: V a, normal :: V a, material :: Material a }

along :: Num a => Ray a -> a -> V a
along ray t = origin ray .+ scale t (direction ray)

intersect :: (Floating a, RealFrac a) => Ray a -> Shape a -> Maybe (Hit a)
intersect ray (Sphere centre radius surface)
  | discriminant < 0 || t < 0.0001 = Nothing
  | otherwise                      = Just (Hit t p (unit (p .- centre)) surface)
  where
    offset = centre .- origin ray
    b = dot offset (direction ray)
    discriminant = b * b - dot offset offset + radius * radius
    t = b - sqrt discriminant
    p = along ray t
intersect ray (Floor height dark light)
  | dy >= 0 || t < 0.0001 = Nothing
  | otherwise             = Just (Hit t p (V 0 1 0) (if even square then dark else light))
  where
    V _ oy _ = origin ray
    V _ dy _ = direction ray
    t = (height - oy) / dy
    p = along ray t
    V px _ pz = p
    square = floor px + floor pz :: Int

nearest :: (Floating a, RealFrac a) => [Shape a] -> Ray a -> Maybe (Hit a)
nearest shapes ray = case mapMaybe (intersect ray) shapes of
  []   -> Nothing
  hits -> Just (minimumBy (\a b -> compare (distance a) (distance b)) hits)

illuminate :: (Floating a, RealFrac a) => [Shape a] -> Ray a -> Hit a -> Light a -> V a
illuminate shapes ray hit (Light place tint)
  | facing <= 0 || shadowed = V 0 0 0
  | otherwise = scale facing (colour surface .* tint) .+ scale (shine surface * gloss) tint
  where
    surface = material hit
    towards = unit (place .- point hit)
    facing = dot towards (normal hit)
    shadowed = any (\h -> distance h < norm (place .- point hit))
                   (mapMaybe (intersect (Ray (point hit) towards)) shapes)
    gloss = max 0 (dot (normal hit) (unit (towards .- direction ray))) ^ (20 :: Int)

trace :: (Floating a, RealFrac a) => [Shape a] -> [Light a] -> Int -> Ray a -> V a
trace shapes lights depth ray = case nearest shapes ray of
  Nothing  -> V 0.1 0.1 0.2
  Just hit ->
    let lit = foldr ((.+) . illuminate shapes ray hit) (V 0.02 0.02 0.02) lights
        d = direction ray
        bounce = Ray (point hit) (d .- scale (2 * dot d (normal hit)) (normal hit))
        k = mirror (material hit)
    in if depth == 0 || k == 0 then lit else lit .+ scale k (trace shapes lights (depth - 1) bounce)

scene :: Floating a => [Shape a]
scene = Floor (-1) (Material (V 0.2 0.2 0.2) 0 0.2) (Material (V 0.9 0.9 0.9) 0 0.2)
      : [ Sphere (V (1.3 * i - 3.25) (0.25 * j - 0.5) (5 + 1.5 * j + 0.25 * i)) 0.5
                 (Material (V (i / 5) (j / 2) 0.6) 0.5 (0.2 * j))
        | i <- map fromIntegral [0 .. 5 :: Int], j <- map fromIntegral [0 .. 2 :: Int] ]

lamps :: Fractional a => [Light a]
lamps = [Light (V 5 6 0) (V 0.7 0.7 0.6), Light (V (-6) 4 2) (V 0.3 0.3 0.5)]

picture :: (Floating a, RealFrac a) => a -> Int -> Int -> [String]
picture zoom width height = [[shade (pixel x y) | x <- [1 .. width]] | y <- [1 .. height]]
  where
    shapes = scene
    lights = lamps
    pixel x y = sum [ brightness (trace shapes lights 4 (eye (fromIntegral x + dx) (fromIntegral y + dy)))
                    | dx <- [0, 0.5], dy <- [0, 0.5] ] / 4
    eye x y = Ray (V 0 0.6 0)
                  (unit (V (x / fromIntegral width - 0.5) (0.2 - 0.6 * y / fromIntegral height) zoom))
    brightness = dot (V 0.3 0.6 0.1)
    shade level = " .:-=+*#%@" !! min 9 (truncate (level * 10))

main :: IO ()
main = putStr (unlines (picture 0.8 320 160))
