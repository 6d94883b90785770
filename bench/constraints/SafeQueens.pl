safe([]).
safe([Q | Qs]) :- misses(Qs, Q, 1), safe(Qs).
misses([], _, _).
misses([R | Rs], Q, D) :- Q #\= R, Q #\= R + D, Q + D #\= R, Next is D + 1, misses(Rs, Q, Next).
answer(N) :- length(Qs, 11), within(Qs, 1, 11), safe(Qs), solutions(first_fail(Qs), N).
