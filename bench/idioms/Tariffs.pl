rate(entry(Left, Key, Value, Right), Code, R) :-
  ( Code < Key -> rate(Left, Code, R) ; Code =:= Key -> R = Value ; rate(Right, Code, R) ).
duty(Table, Code, D) :- ( rate(Table, Code, R) -> D = R ; D = 5 ).
tariffs(Low, High, empty) :- Low > High, !.
tariffs(Low, High, entry(L, K, V, R)) :- M is (Low + High) // 2, K is 3 * M, V is M mod 17, A is M - 1, B is M + 1,
  tariffs(Low, A, L), tariffs(B, High, R).
duties(Code, _, S, S) :- Code > 2000, !.
duties(Code, Table, A, S) :- duty(Table, Code, D), B is A + D, Next is Code + 1, duties(Next, Table, B, S).
main :- ( between(300, 500, N), tariffs(1, N, Table), duties(1, Table, 0, S), write(S), nl, fail ; true ).
:- initialization((main, halt)).
