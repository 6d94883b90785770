sel(X, [X|Ys], Ys).
sel(X, [Y|Ys], [Y|Zs]) :- sel(X, Ys, Zs).
balance(Xs, S) :- sel(A, Xs, As), sel(B, As, Bs), sel(C, Bs, Cs), sel(D, Cs, _), A + B =:= C + D + 1, S is A + B.
fibonacci(0, _, _, []) :- !.
fibonacci(N, A, B, [A|T]) :- M is N - 1, C is A + B, fibonacci(M, B, C, T).
main :- ( fibonacci(54, 1, 2, Xs), balance(Xs, S), write(S), nl, fail ; true ).
:- initialization((main, halt)).
