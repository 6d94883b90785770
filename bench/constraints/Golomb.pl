pairs([], []).
pairs([Near | Later], All) :- maplist(distance(Near), Later, Own), pairs(Later, Others), append(Own, Others, All).
distance(Near, Far, D) :- within([D], 1, 64), D #= Far - Near.
answer(Size) :-
  length(Marks, 8), within(Marks, 0, 64), Marks = [0 | _], last(Marks, Size), pairs(Marks, Ds),
  different(Ds), Ds = [First | _], last(Ds, Last), First #< Last, cheapest(Marks, Size).
