from(Low, High, N) :- Low =< High, ( N = Low ; Next is Low + 1, from(Next, High, N) ).
term(0, Depth, var(I)) :- Last is Depth - 1, from(0, Last, I).
term(Size, Depth, lam(B)) :- Size > 0, S is Size - 1, D is Depth + 1, term(S, D, B).
term(Size, Depth, app(F,X)) :-
  Size > 0, S is Size - 1, from(0, S, Left), term(Left, Depth, F), Right is S - Left, term(Right, Depth, X).
at(0, [T|_], T) :- !.
at(I, [_|Ts], T) :- J is I - 1, at(J, Ts, T).
has_type(var(I), Context, T) :- at(I, Context, U), unify_with_occurs_check(U, T).
has_type(lam(B), Context, fun(A,R)) :- has_type(B, [A|Context], R).
has_type(app(F,X), Context, T) :- has_type(F, Context, fun(A,T)), has_type(X, Context, A).
main :- findall(x, (term(8, 0, T), has_type(T, [], _)), All), length(All, N), write(N), nl.
:- initialization((main, halt)).
