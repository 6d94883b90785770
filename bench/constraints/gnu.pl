% What the models call, for GNU Prolog. It is put before each.
within(Xs, Low, High) :- fd_domain(Xs, Low, High).
different(Xs) :- fd_all_different(Xs).
same_flag(X, Y, Flag) :- Flag #<=> (X #= Y).
leftmost(Xs) :- fd_labeling(Xs).
first_fail(Xs) :- fd_labeling(Xs, [variable_method(ff)]).
cheapest(Xs, Cost) :- fd_minimize(fd_labeling(Xs), Cost).
:- initialization((answer(N), write(N), nl, halt)).
