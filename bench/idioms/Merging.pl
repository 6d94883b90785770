insert(X, [], [X]).
insert(X, [Y|Ys], [X, Y|Ys]) :- X =< Y.
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(X, Ys, Zs).
union([], Ys, Ys).
union([X|Xs], [], [X|Xs]).
union([X|Xs], [Y|Ys], [X|Zs]) :- X < Y, union(Xs, [Y|Ys], Zs).
union([X|Xs], [Y|Ys], [X|Zs]) :- X =:= Y, union(Xs, Ys, Zs).
union([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, union([X|Xs], Ys, Zs).
draws(0, _, []) :- !.
draws(N, S, [D|T]) :- D is S mod 50, M is N - 1, U is (S * 75 + 74) mod 65537, draws(M, U, T).
isort([], []).
isort([X|Xs], Zs) :- isort(Xs, Ys), insert(X, Ys, Zs).
sorted(Seed, L) :- draws(8, Seed, D), isort(D, L).
total([], S, S).
total([X|Xs], A, S) :- B is A + X, total(Xs, B, S).
main :- ( between(1, 40000, I), sorted(I, A), J is I + 7, sorted(J, B), union(A, B, U), total(U, 0, 400), write(I), nl, fail ; true ).
:- initialization((main, halt)).
