magic([W, X, Y, Z]) :- W + X + Y + Z #= 34.
answer(Count) :-
  Cells = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P], within(Cells, 1, 16), different(Cells),
  maplist(magic, [[A, B, C, D], [E, F, G, H], [I, J, K, L], [M, N, O, P], [A, F, K, P],
                  [A, E, I, M], [B, F, J, N], [C, G, K, O], [D, H, L, P], [D, G, J, M]]),
  A #< D, A #< M, A #< P, D #< M, solutions(first_fail(Cells), Count).
