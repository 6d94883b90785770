tally([], Totals, Totals).
tally([X|Xs], totals(E, O), Totals) :-
  ( X mod 2 =:= 0 -> F is E + X, tally(Xs, totals(F, O), Totals) ; P is O + X, tally(Xs, totals(E, P), Totals) ).
orbit(1, [1]) :- !.
orbit(N, [N|T]) :- ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), orbit(M, T).
surplus(N, S) :- orbit(N, L), tally(L, totals(0, 0), totals(E, O)), S is E - O.
total(N, Last, T, T) :- N > Last, !.
total(N, Last, A, T) :- surplus(N, S), B is A + S, M is N + 1, total(M, Last, B, T).
main :- ( between(1, 100, Row), First is 200 * Row, Last is First + 199, total(First, Last, 0, T), write(T), nl, fail ; true ).
:- initialization((main, halt)).
