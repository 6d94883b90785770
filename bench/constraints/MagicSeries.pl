counted(Xs, I, N) :- maplist(same_flag(I), Xs, Flags), total(Flags, Sum), N #= Sum.
answer(First) :-
  length(Xs, 80), within(Xs, 0, 79), findall(I, between(0, 79, I), Places),
  total(Xs, Sum), Sum #= 80, weighted(Places, Xs, Moment), Moment #= 80,
  maplist(counted(Xs), Places, Xs), first_fail(Xs), Xs = [First | _].
