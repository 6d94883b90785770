up_to(N, N) :- N >= 0.
up_to(N, K) :- N >= 0, M is N - 1, up_to(M, K).
some_of([], []).
some_of([X|Xs], [X|Ys]) :- some_of(Xs, Ys).
some_of([_|Xs], Ys) :- some_of(Xs, Ys).
total([], S, S).
total([X|Xs], A, S) :- B is A + X, total(Xs, B, S).
pay(Price, Notes, Change) :- some_of(Notes, Given), total(Given, 0, Sum), Change is Sum - Price, Change >= 0,
  up_to(12, Sevens), up_to(12, Threes), 7 * Sevens + 3 * Threes =:= Change, length(Given, N), Sevens + Threes =:= N.
main :- ( pay(100, [5, 8, 11, 14, 17, 20, 23, 26, 29, 32, 35, 38, 41, 44, 47], C), write(C), nl, fail ; true ).
:- initialization((main, halt)).
