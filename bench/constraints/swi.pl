% What the models call, for SWI-Prolog. It is put before each.
:- use_module(library(clpfd)).
within(Xs, Low, High) :- Xs ins Low..High.
different(Xs) :- all_different(Xs).
same_flag(X, Y, Flag) :- Flag #<==> (X #= Y).
leftmost(Xs) :- labeling([], Xs).
first_fail(Xs) :- labeling([ff], Xs).
cheapest(Xs, Cost) :- once(labeling([min(Cost)], Xs)).
:- initialization((answer(N), write(N), nl), main).
