taken(1). taken(3). taken(4).
move(N, Rest) :- taken(T), T =< N, Rest is N - T.
winning_move(N, Rest) :- move(N, Rest), \+ winning_move(Rest, _).
main :- ( between(1, 30, N), once(winning_move(N, _)), write(N), nl, fail ; true ).
:- initialization((main, halt)).
