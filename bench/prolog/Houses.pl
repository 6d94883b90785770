among(X, [X|_]).
among(X, [_|Ys]) :- among(X, Ys).
left_of(A, B, [A,B|_]).
left_of(A, B, [_|Ys]) :- left_of(A, B, Ys).
next_to(A, B, Hs) :- left_of(A, B, Hs).
next_to(A, B, Hs) :- left_of(B, A, Hs).
street(Hs) :-
  Hs = [house(_,_,_,_,_), house(_,_,_,_,_), house(_,_,_,_,_), house(_,_,_,_,_), house(_,_,_,_,_)],
  among(house(red,english,_,_,_), Hs),
  among(house(_,spanish,dog,_,_), Hs),
  among(house(green,_,_,coffee,_), Hs),
  among(house(_,ukrainian,_,tea,_), Hs),
  left_of(house(ivory,_,_,_,_), house(green,_,_,_,_), Hs),
  among(house(_,_,snails,_,chess), Hs),
  among(house(yellow,_,_,_,go), Hs),
  Hs = [_, _, house(_,_,_,milk,_), _, _],
  Hs = [house(_,norwegian,_,_,_)|_],
  next_to(house(_,_,_,_,bridge), house(_,_,fox,_,_), Hs),
  next_to(house(_,_,_,_,go), house(_,_,horse,_,_), Hs),
  among(house(_,_,_,juice,poker), Hs),
  among(house(_,japanese,_,_,darts), Hs),
  next_to(house(_,norwegian,_,_,_), house(blue,_,_,_,_), Hs),
  among(house(_,_,zebra,_,_), Hs),
  among(house(_,_,_,water,_), Hs).
times(N) :- N > 0, ( true ; M is N - 1, times(M) ).
main :- findall(x, (times(500), street(_)), All), length(All, N), write(N), nl.
:- initialization((main, halt)).
