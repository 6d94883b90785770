weights([23, 31, 29, 44, 53, 38, 63, 85, 89, 82, 17, 41, 58, 36, 72, 27, 49, 66, 19, 77]).
values([92, 57, 49, 68, 60, 43, 67, 84, 87, 72, 30, 55, 64, 51, 80, 33, 58, 71, 26, 90]).
answer(Worth) :-
  weights(Ws), values(Vs), length(Flags, 20), within(Flags, 0, 1), weighted(Ws, Flags, Spared), Spared #>= 500,
  weighted(Vs, Flags, Lost), Loss #= Lost, cheapest(Flags, Loss), total(Vs, All), Worth is All - Loss.
