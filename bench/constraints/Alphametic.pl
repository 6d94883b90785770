word(Digits, Value) :- weighted([537824, 38416, 2744, 196, 14, 1], Digits, Value).
answer(Count) :-
  Letters = [D, O, N, A, L, G, E, R, B, T], within(Letters, 0, 13), different(Letters), D #> 0, G #> 0,
  word([D, O, N, A, L, D], X), word([G, E, R, A, L, D], Y), word([R, O, B, E, R, T], Z), X + Y #= Z,
  solutions(leftmost(Letters), Count).
