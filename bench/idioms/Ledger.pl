credit(A, N, [], [A-N]).
credit(A, N, [B-M|Rest], [B-K|Rest]) :- A == B, K is M + N.
credit(A, N, [B-M|Rest], [B-M|New]) :- A \== B, credit(A, N, Rest, New).
count(_, [], 0).
count(P, [X|Xs], N) :- call(P, X), count(P, Xs, M), N is M + 1.
count(P, [X|Xs], N) :- \+ call(P, X), count(P, Xs, N).
account(N, cash) :- N mod 4 =:= 0.
account(N, A) :- N mod 4 =\= 0, K is N mod 3, ( N mod 2 =:= 1 -> A = bank(K) ; A = loan(K) ).
book(0, _, []) :- !.
book(N, S, B) :- M is N - 1, U is (S * 75 + 74) mod 65537, book(M, U, Old), account(S, A), K is S mod 100, credit(A, K, Old, B).
rich(_-N) :- N > 70.
main :- ( between(1, 50000, I), book(10, I, B), count(rich, B, 7), write(I), nl, fail ; true ).
:- initialization((main, halt)).
