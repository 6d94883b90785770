answer(Count) :-
  Digits = [A, B, C, D, E, F, G, H, I], within(Digits, 1, 12), different(Digits), within([X, Y, Z], 14, 168),
  X #= 13 * B + C, Y #= 13 * E + F, Z #= 13 * H + I,
  A * Y * Z + D * X * Z + G * X * Y #= X * Y * Z, A * Y #>= D * X, D * Z #>= G * Y,
  solutions(leftmost(Digits), Count).
