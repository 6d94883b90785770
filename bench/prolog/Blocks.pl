pick(X, [X|Ys], Ys).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).
move(stack(X,Y), S0, [on(X,Y),clear(X)|S3]) :-
  pick(clear(X), S0, S1), pick(on_table(X), S1, S2), pick(clear(Y), S2, S3).
move(unstack(X), S0, [on_table(X),clear(X),clear(Z)|S2]) :- pick(clear(X), S0, S1), pick(on(X,Z), S1, S2).
move(shift(X,Y), S0, [on(X,Y),clear(X),clear(Z)|S3]) :-
  pick(clear(X), S0, S1), pick(on(X,Z), S1, S2), pick(clear(Y), S2, S3).
holds([], _).
holds([F|Fs], S) :- pick(F, S, _), holds(Fs, S).
plan(0, State, Goal, []) :- !, holds(Goal, State).
plan(N, State, Goal, [M|Ms]) :- move(M, State, Next), Left is N - 1, plan(Left, Next, Goal, Ms).
main :-
  findall(x, plan(10, [clear(a),on(a,b),on(b,c),on(c,d),on_table(d)], [on(d,c),on(c,b),on(b,a)], _), All),
  length(All, N), write(N), nl.
:- initialization((main, halt)).
