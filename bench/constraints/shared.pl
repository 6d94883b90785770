% What several models use, in either Prolog.
solutions(Goal, N) :- findall(x, Goal, All), length(All, N).
total([], 0).
total([X | Xs], X + Rest) :- total(Xs, Rest).
weighted([], [], 0).
weighted([C | Cs], [X | Xs], C * X + Rest) :- weighted(Cs, Xs, Rest).
