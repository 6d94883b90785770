app([], L, L).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
within([], _, _).
within([C|Cs], Low, High) :- C >= Low, C =< High, within(Cs, Low, High).
setting(Line, Key, Value) :- app(_, [0';|A], Line), app(Key, [0'=|B], A), app(Value, [0';|_], B),
  within(Key, 0'a, 0'z), within(Value, 0'0, 0'9).
repeated(Text, C) :- app(_, [C|Rest], Text), app(_, [C|_], Rest).
line(N, Line) :- H is N * 7, D is N * N, number_codes(N, Ns), number_codes(H, Hs), number_codes(D, Ds),
  app(Ds, ";", E), app(";depth=", E, F), app(Hs, F, G), app(";height=", G, I), app(Ns, I, J), app(";width=", J, Line).
main :- ( between(1, 20000, N), line(N, Line), setting(Line, Key, Value), length(Key, 6), repeated(Value, 0'7), N mod 50 =:= 0,
  write(N), nl, fail ; true ).
:- initialization((main, halt)).
