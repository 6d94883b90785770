answer(Count) :-
  Lengths = [A, B, C, D], within(Lengths, 1, 150), A * A + B * B + C * C #= D * D, A #=< B, B #=< C,
  solutions(leftmost(Lengths), Count).
