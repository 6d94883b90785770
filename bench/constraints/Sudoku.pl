clues([[1,_,_,_,_,7,_,9,_],
       [_,3,_,_,2,_,_,_,8],
       [_,_,9,6,_,_,5,_,_],
       [_,_,5,3,_,_,9,_,_],
       [_,1,_,_,8,_,_,_,2],
       [6,_,_,_,_,4,_,_,_],
       [3,_,_,_,_,_,_,1,_],
       [_,4,_,_,_,_,_,_,_],
       [_,_,_,_,_,_,_,_,_]]).
columns([[] | _], []) :- !.
columns(Rows, [Firsts | Others]) :- maplist(split, Rows, Firsts, Rests), columns(Rests, Others).
split([X | Xs], X, Xs).
bands([]).
bands([A, B, C | Rows]) :- boxes(A, B, C), bands(Rows).
boxes([], [], []).
boxes([A, B, C | Xs], [D, E, F | Ys], [G, H, I | Zs]) :- different([A, B, C, D, E, F, G, H, I]), boxes(Xs, Ys, Zs).
joined([], []).
joined([Row | Rows], Cells) :- joined(Rows, Later), append(Row, Later, Cells).
answer(N) :-
  clues(Rows), joined(Rows, Cells), within(Cells, 1, 9), columns(Rows, Columns),
  maplist(different, Rows), maplist(different, Columns), bands(Rows), solutions(first_fail(Cells), N).
