-- Names that are words of C or of the runtime, or that differ only in punctuation. The functions
-- are recursive, so that the optimiser leaves them in the program.
{-# OPTIONS_FRONTEND -Wnone #-}

data NULL = NULL | EOF | SP_NIL | A' | A_ | A_39 | Int :*/ Int | Int :??/ Int | Int :\\ Int

int, goto, static, sp_heap_next, errno, printf, f', f_, f_39, f'', f__ :: Int -> Int
int n          = if n > 0 then int (n - 1) else 1
goto n         = if n > 0 then goto (n - 1) else 2
static n       = if n > 0 then static (n - 1) else 3
sp_heap_next n = if n > 0 then sp_heap_next (n - 1) else 4
errno n        = if n > 0 then errno (n - 1) else 5
printf n       = if n > 0 then printf (n - 1) else 6
f' n           = if n > 0 then f' (n - 1) else 7
f_ n           = if n > 0 then f_ (n - 1) else 8
f_39 n         = if n > 0 then f_39 (n - 1) else 9
f'' n          = if n > 0 then f'' (n - 1) else 10
f__ n          = if n > 0 then f__ (n - 1) else 11

(*/), (/*), (??/), (\\), (//), (%%), (#) :: Int -> Int -> Int
n */ m  = if n > 0 then (n - 1) */ m else m + 1
n /* m  = if n > 0 then (n - 1) /* m else m + 2
n ??/ m = if n > 0 then (n - 1) ??/ m else m + 3
n \\ m  = if n > 0 then (n - 1) \\ m else m + 4
n // m  = if n > 0 then (n - 1) // m else m + 5
n %% m  = if n > 0 then (n - 1) %% m else m + 6
n # m   = if n > 0 then (n - 1) # m else m + 7

-- goal: main
main :: ([Int], [Int], [NULL])
main = ( map ($ 3) [int, goto, static, sp_heap_next, errno, printf, f', f_, f_39, f'', f__]
       , map (\operator -> operator 3 0) [(*/), (/*), (??/), (\\), (//), (%%), (#)]
       , [NULL, EOF, SP_NIL, A', A_, A_39, 1 :*/ 2, 3 :??/ 4, 5 :\\ 6] )
