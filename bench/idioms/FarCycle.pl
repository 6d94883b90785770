neighbour(N, M) :- M is (N * 2 + 1) mod 41.
neighbour(N, M) :- M is (N * 3 + 2) mod 41.
neighbour(N, M) :- M is (N + 7) mod 41.
absent([], _).
absent([Y|Ys], X) :- X \== Y, absent(Ys, X).
walk(0, Here, _, End) :- !, End = Here.
walk(Steps, Here, Seen, End) :- neighbour(Here, Next), absent(Seen, Next), Left is Steps - 1, walk(Left, Next, [Next|Seen], End).
main :- ( between(0, 5, Start), walk(11, Start, [Start], 20), Label is Start mod 3 + 1, write(Label), nl, fail ; true ).
:- initialization((main, halt)).
