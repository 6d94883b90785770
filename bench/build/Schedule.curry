-- A few lines that bring the constraint solver with them.
import CLP.FD

main :: IO ()
main = putStrLn ("starts: " ++ show (solveFDOne [] [x, y, z] (x + 3 <=# y /\ y + 2 <=# z)))
  where [x, y, z] = take 3 (domain 0 9)
