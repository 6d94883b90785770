reduce([number(B), plus, number(A)|Ts], R) :- !, C is A + B, reduce([number(C)|Ts], R).
reduce([number(B), minus, number(A)|Ts], R) :- A >= B, !, C is A - B, reduce([number(C)|Ts], R).
reduce([close, number(A), open|Ts], R) :- !, reduce([number(A)|Ts], R).
reduce(Ts, Ts).
parse([], [number(N)], N).
parse([T|Ts], Stack, N) :- reduce([T|Stack], New), parse(Ts, New, N).
tokens(0, [number(0)]) :- !.
tokens(N, [open, number(N), minus, number(H), close, plus|Ts]) :- H is N // 2, M is N - 1, tokens(M, Ts).
main :- ( between(500, 900, I), tokens(I, Ts), parse(Ts, [], N), write(N), nl, fail ; true ).
:- initialization((main, halt)).
